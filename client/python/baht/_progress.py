"""A progress bar that appears only once the work has proved long."""

import sys
import time
from typing import Any

QUIET_SECONDS = 1.0
LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left{postfix}"


class Progress:
    """With `shown` as None, the bar is for terminals and notebooks only."""

    def __init__(self, title: str, shown: bool | None) -> None:
        self._title, self._shown = title, shown
        self._start = time.monotonic()
        self._bar: Any = None
        self.remark = ""

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def report(self, fraction: float) -> None:
        if self._bar is not None:
            self._bar.set_postfix_str(self.remark, refresh=False)
            self._bar.update(fraction - self._bar.n)
        elif self._shown is not False and fraction < 1 and self.seconds > QUIET_SECONDS:
            from tqdm.auto import tqdm

            self._bar = tqdm(
                desc=self._title,
                total=1,
                initial=fraction,
                postfix=self.remark or None,
                leave=False,
                bar_format=LAYOUT,
                disable=False if self._shown or _in_notebook() else None,
            )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _in_notebook() -> bool:
    return "ipykernel" in sys.modules
