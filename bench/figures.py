"""Measured numbers as the page shows them."""


def number(value: float) -> str:
    """Three significant digits, with no exponent."""
    rounded = f"{value:.2e}"
    return f"{float(rounded):,.{max(0, 2 - int(rounded.partition('e')[2]))}f}"


def time(seconds: float) -> str:
    for unit, size in ("s", 1.0), ("ms", 1e-3), ("µs", 1e-6):
        if seconds >= size:
            return f"{number(seconds / size)} {unit}"
    return f"{number(seconds / 1e-9)} ns"


def error(value: float) -> str:
    return f"{value:.0e}".replace("e-0", "e-") if value else "0"
