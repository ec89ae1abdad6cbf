"""Listening on a port, and serving the application there."""

import errno
import logging
import socket
from urllib.parse import urlsplit

from waitress.server import create_server

from qc.core.errors import cause_of, refusal
from qc.services.records import make_store
from qc.services.web.desk import Accounts, Desk
from qc.services.web.workplace import Workplace
from qc.web.access import is_loopback
from qc.web.app import LARGEST_UPLOAD, create_app
from qc.web.jobs import JobsInProcesses
from qc.web.site import Site

_THREADS = 32
"""One that waits for a long job holds no other back."""
_CONNECTIONS = 400
_EVERY_ADDRESS = ("0.0.0.0", "::")
_TAKEN = (errno.EADDRINUSE, getattr(errno, "WSAEADDRINUSE", errno.EADDRINUSE))


class Server:
    """It listens from the moment that it is made. `public_url` is the address of a proxy in front of it."""

    def __init__(
        self,
        workplace: Workplace,
        *,
        host: str,
        port: int,
        is_shared: bool,
        lang: str | None,
        public_url: str = "",
    ) -> None:
        if not is_shared and not is_loopback(host):
            raise refusal(None, "serve.not_loopback", host=host)
        self._socket = _listening(host, port)
        port, public = self._socket.getsockname()[1], urlsplit(public_url if is_shared else "")
        make_store(workplace.db)
        desk = Desk(workplace.db)
        if is_shared and all(own.is_disabled for own in Accounts(desk).all()):
            raise refusal(None, "serve.no_accounts")

        names = [] if is_loopback(host) else [host, socket.gethostname()]
        self._site = Site(
            workplace=workplace,
            desk=desk,
            jobs=JobsInProcesses(),
            is_shared=is_shared,
            names=frozenset(name.lower() for name in (*names, public.hostname) if name),
            is_behind_tls=public.scheme == "https",
            lang=lang,
        )
        self._app = create_app(self._site, port)
        self.address = public.geturl() or f"http://{_name_in_an_address(host)}:{port}/"
        if not is_shared:
            self.address += f"?token={self._site.token}"

    def run(self) -> None:
        """Until it is interrupted. A request that is too large is refused by its header alone."""
        logging.getLogger("waitress").setLevel(logging.ERROR)
        create_server(
            self._app,
            sockets=[self._socket],
            threads=_THREADS,
            connection_limit=_CONNECTIONS,
            max_request_body_size=LARGEST_UPLOAD,
            ident="lotqc",
        ).run()


def _name_in_an_address(host: str) -> str:
    if host in _EVERY_ADDRESS:
        return socket.gethostname()
    return f"[{host}]" if ":" in host else host


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno in _TAKEN:
            raise refusal(None, "serve.port_taken", port=port) from None
        raise refusal(None, "serve.cannot_listen", host=host, port=port, cause=cause_of(error)) from None
