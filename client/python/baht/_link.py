"""A connection that is made when it is first needed, and again after a loss or a fork."""

import os
import threading
import weakref
from functools import cache

from baht._connection import Connection
from baht._options import Options


class Link:
    def __init__(self, options: Options) -> None:
        self.options = options
        self._connection: Connection | None = None
        self._lock = threading.Lock()
        _links.add(self)

    def connection(self) -> Connection:
        with self._lock:
            if self._connection and self._connection.ended:
                self._connection.close()
                self._connection = None
            self._connection = self._connection or Connection(self.options)
            return self._connection

    def close(self) -> None:
        with self._lock:
            connection, self._connection = self._connection, None
        if connection:
            connection.close()

    def disown(self) -> None:
        """In a fork, which must neither use its parent's channels nor destroy them."""
        connection, self._connection, self._lock = self._connection, None, threading.Lock()
        if connection:
            _inherited.append(connection)
            if connection.private:
                connection.private.disown()


@cache
def shared_link(options: Options) -> Link:
    """The one link of this process for these options, so that a worker connects only once."""
    return Link(options)


_links: "weakref.WeakSet[Link]" = weakref.WeakSet()
_inherited: list[Connection] = []


def _disown_all() -> None:
    for link in _links:
        link.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
