"""A baht-server for this process alone. It ends when its standard input does."""

import os
import re
import shutil
import subprocess
import tempfile
import threading
import weakref

from baht._errors import Unavailable

START_SECONDS = 30
# The kernel's limit on a socket's path, less the folder's and the socket's own names.
USABLE_FOLDER = r"/(?!/)[A-Za-z0-9/._-]{0,75}"


def _program() -> str:
    if os.name == "nt":
        raise Unavailable(
            "baht-server does not run on Windows itself. Use your group's server, or run one in "
            "the container or in WSL; then set BAHT_SERVER to its HOST:PORT, or call "
            "baht.configure('HOST:PORT')"
        )
    program = shutil.which("baht-server")
    if program is None:
        raise Unavailable(
            "baht-server is not on PATH. Install it, or build it with tools/build release and add "
            "build/release/bin to PATH; or set BAHT_SERVER to the HOST:PORT of a running server"
        )
    return program


def _stop(process: "subprocess.Popen[bytes]", folder: str, owner: int) -> None:
    if os.getpid() == owner:
        # The server stores nothing, so nothing is lost by killing it.
        with process:
            process.kill()
        shutil.rmtree(folder, ignore_errors=True)


class PrivateServer:
    def __init__(self, threads: int | None) -> None:
        program = _program()
        usable = re.fullmatch(USABLE_FOLDER, tempfile.gettempdir())
        folder = tempfile.mkdtemp(prefix="baht-", dir=None if usable else "/tmp")
        self.address = f"unix:{folder}/socket"
        command = [program, "--listen", self.address, "--private"]
        if threads is not None:
            command += ["--threads", str(int(threads))]
        try:
            # In a session of its own the server is spared Ctrl-C, which the caller may survive.
            self._process = subprocess.Popen(
                command, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
            )
        except OSError as error:
            os.rmdir(folder)
            raise Unavailable(f"cannot start {program}: {error.strerror}") from error
        self.stop = weakref.finalize(self, _stop, self._process, folder, os.getpid())
        timer = threading.Timer(START_SECONDS, self._process.kill)
        timer.start()
        try:
            line = self._process.stdout.readline(1024) if self._process.stdout else b""
        finally:
            timer.cancel()
        if not line.startswith(b"listening on "):
            self.stop()
            raise Unavailable(f"cannot start a private server: {program} did not start listening")

    def disown(self) -> None:
        """In a fork, whose copy of the pipe would let the server outlive its parent."""
        if self._process.stdin:
            self._process.stdin.close()
