"""One download over HTTP, tried again where the trouble may pass."""

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
import urllib3
from urllib3 import exceptions

# A host gets little time to accept a connection, and once it has, plenty for all the rest.
CONNECT_SECONDS, PATIENT_SECONDS = 4.0, 30.0
PAUSES_BETWEEN_ATTEMPTS = (0.5, 2.0)
MAX_RETRY_AFTER_SECONDS = 120

# A host that cannot be reached costs one wait, not one for each file.
_unreachable_hosts: set[str] = set()


class Refused(Exception):
    """One source failed."""


class _Interrupted(Refused):
    """One source failed in a way that may pass, after `wait` seconds if the server said so."""

    def __init__(self, reason: str, wait: float = 0.0) -> None:
        super().__init__(reason)
        self.wait = wait


class _Unreachable(_Interrupted):
    def __init__(self, host: str, timed_out: bool) -> None:
        super().__init__(f"{host} cannot be reached")
        self.host, self.timed_out = host, timed_out


def download(address: str) -> bytes:
    """The body as it was sent. A Content-Encoding is not undone, as it may be the file's own."""
    if os.environ.get("GAUSSCOV_OFFLINE", "0") not in ("", "0"):
        raise Refused("GAUSSCOV_OFFLINE is set")
    if (host := urlsplit(address).netloc) in _unreachable_hosts:
        raise Refused(f"{host} cannot be reached")
    pauses, connect_seconds, misses = list(PAUSES_BETWEEN_ATTEMPTS), CONNECT_SECONDS, 0
    while True:
        try:
            return _transfer(address, connect_seconds)
        except _Interrupted as trouble:
            if isinstance(trouble, _Unreachable):
                misses += 1
                if trouble.timed_out or misses == 2:
                    _unreachable_hosts.add(trouble.host)
                    raise
            else:  # it answered, and the limit on connecting also covers a slow TLS handshake
                connect_seconds = PATIENT_SECONDS
            if not pauses:
                raise
            time.sleep(max(pauses.pop(0), trouble.wait))


def _transfer(address: str, connect_seconds: float) -> bytes:
    limits, headers = (connect_seconds, PATIENT_SECONDS), {"Accept-Encoding": "identity"}
    try:
        with requests.get(address, headers=headers, stream=True, timeout=limits) as reply:
            if not reply.ok:
                raise _http_trouble(reply)
            return reply.raw.read(decode_content=False)
    except (requests.RequestException, exceptions.HTTPError) as error:
        raise _network_trouble(error, address) from None


def _http_trouble(reply: requests.Response) -> Refused:
    reason, wait = f"HTTP {reply.status_code}", 0.0
    if reply.status_code < 500 and reply.status_code not in (408, 429):
        return Refused(reason)
    with suppress(exceptions.InvalidHeader):
        wait = urllib3.Retry().parse_retry_after(reply.headers.get("Retry-After", "0"))
    if wait > MAX_RETRY_AFTER_SECONDS:
        return Refused(f"{reason}, and the server asks for a pause of {wait:.0f} seconds")
    return _Interrupted(reason, wait)


def _network_trouble(error: Exception, address: str) -> Refused:
    # After a redirect, the request that failed is not the one that was made.
    host = urlsplit(getattr(getattr(error, "request", None), "url", None) or address).netloc
    causes = list(_causes(error))
    if isinstance(error, requests.exceptions.ProxyError | requests.exceptions.InvalidProxyURL):
        return _Interrupted(f"the proxy did not connect to {host}: check https_proxy and no_proxy")
    for cause in causes:
        if problem := getattr(cause, "verify_message", None):
            return Refused(
                f"the certificate of {host} was not accepted: {problem}. "
                "REQUESTS_CA_BUNDLE can name a file of trusted certificates"
            )
    if any(isinstance(cause, exceptions.ConnectTimeoutError) for cause in causes):
        return _Unreachable(host, isinstance(error, requests.ConnectTimeout))
    if isinstance(error, requests.exceptions.SSLError):
        return _Interrupted(f"the TLS handshake with {host} failed")
    return _Interrupted("the transfer broke off or timed out")


def _causes(error: Any) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__
