"""The authorities that this system trusts. Left alone, grpcio trusts a list of its own."""

import os
import re
import ssl
from contextlib import suppress
from pathlib import Path

# Those of Debian, Fedora, openSUSE, and Alpine and macOS. A conda Python does not look there.
BUNDLES = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
)
CERTIFICATE = rb"-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----"


def _files() -> list[str | Path]:
    """Where OpenSSL looks, which SSL_CERT_FILE and SSL_CERT_DIR change."""
    usual = ssl.get_default_verify_paths()
    named = os.environ.get("SSL_CERT_FILE")
    files: list[str | Path] = [named] if named else [usual.openssl_cafile, *BUNDLES]
    folders = os.environ.get("SSL_CERT_DIR") or usual.openssl_capath
    for folder in filter(None, folders.split(os.pathsep)):
        # In a folder, only a file that is named by its hash counts.
        files += Path(folder).glob("[0-9a-f]" * 8 + ".[0-9]*")
    return files


def system_authorities() -> bytes | None:
    """As PEM. None leaves the choice to grpcio: its variable is set, or the system has none."""
    if os.environ.get("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH"):
        return None
    found = []
    for file in _files():
        with suppress(OSError):
            found += re.findall(CERTIFICATE, Path(file).read_bytes())
    if os.name == "nt":
        stored = ssl.create_default_context().get_ca_certs(binary_form=True)
        found += [ssl.DER_cert_to_PEM_cert(each).encode() for each in stored]
    return b"\n".join(dict.fromkeys(found)) or None
