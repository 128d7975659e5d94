"""The catalogue's sequences, written out."""

import baht


def notation(client: baht.Client, name: str) -> str:
    return str(client.sequences()["notation"].sel(name=name).item())
