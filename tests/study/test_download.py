"""Downloads, from servers on loopback."""

import gzip
import hashlib
import io
import socket
import ssl
import tarfile
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import trustme

from gausscov_study.datasets import preparation, transfer
from gausscov_study.datasets.download import Source, obtain
from gausscov_study.errors import Unavailable

CONTENT = b"the published bytes" * 100
SHA256 = hashlib.sha256(CONTENT).hexdigest()

PACKED = gzip.compress(CONTENT, mtime=0)


def archive():
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as file:
        member = tarfile.TarInfo("package/data/x.rda")
        member.size = len(CONTENT)
        file.addfile(member, io.BytesIO(CONTENT))
    return buffer.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name, requests = self.path[1:], self.server.requests
        requests.append(name)
        bodies = dict.fromkeys(["good", "cut", "flaky", "busy"], CONTENT)
        bodies |= {"wrong": b"other", "archive": archive(), "packed": PACKED}
        bodies |= {"packed_twice": gzip.compress(PACKED)}
        status, headers, body = 200 if name in bodies else 404, {}, bodies.get(name, b"")
        if name in ("flaky", "busy") and len(requests) == 1:
            status, headers = (503, {}) if name == "flaky" else (429, {"Retry-After": "7"})
        elif name == "closed":
            status, headers = 503, {"Retry-After": "86400"}
        elif name.startswith("to/"):
            status, headers = 302, {"Location": f"http://{name[3:]}/good"}
        elif name.startswith("packed"):
            headers = {"Content-Encoding": "gzip"}
        self.send_response(status)
        for key, value in (headers | {"Content-Length": str(len(body))}).items():
            self.send_header(key, value)
        self.end_headers()
        self.wfile.write(body[: 50 if name == "cut" else None])


class Server(HTTPServer):
    """With `tls`, it calls `before_handshake` on each new connection."""

    tls = None

    def get_request(self):
        connection, address = super().get_request()
        if self.tls:
            self.before_handshake(connection)
            connection = self.tls.wrap_socket(connection, server_side=True)
        return connection, address


@pytest.fixture
def http(monkeypatch):
    monkeypatch.delenv("GAUSSCOV_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(transfer, "PAUSES_BETWEEN_ATTEMPTS", (0, 0))
    monkeypatch.setattr(transfer, "_unreachable_hosts", set())
    with Server(("127.0.0.1", 0), Handler) as http:
        http.requests = []
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield http
        http.shutdown()


@pytest.fixture
def server(http):
    def source(address, archive=None, sha256=SHA256):
        base = f"{'https' if http.tls else 'http'}://127.0.0.1:{http.server_port}/"
        return Source(
            "package/x.rda", sha256, (base + address,), (base + archive,) if archive else ()
        )

    return source, http.requests


@pytest.fixture
def https(http, monkeypatch, tmp_path):
    authority, http.tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(http.tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "authority.pem"))
    http.before_handshake = lambda connection: None
    return http


@pytest.fixture
def dead_host():
    with socket.socket() as ours:  # bound but not listening
        ours.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{ours.getsockname()[1]}"


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("good", ["good"]),
        ("flaky", ["flaky", "flaky"]),
        ("absent", ["absent", "archive"]),
        ("wrong", ["wrong", "archive"]),
        ("cut", ["cut", "cut", "cut", "archive"]),
    ],
)
def test_retries_then_falls_back_then_uses_the_cache(server, tmp_path, address, expected):
    source, requests = server
    for _ in range(2):
        assert obtain(source(address, "archive"), tmp_path).read_bytes() == CONTENT
    assert requests == expected


@pytest.mark.parametrize(
    ("address", "reason"),
    [("absent", "HTTP 404"), ("wrong", "wrong SHA-256"), ("cut", "broke off")],
)
def test_a_bad_file_is_never_cached(server, tmp_path, address, reason):
    with pytest.raises(Unavailable, match=f"{reason}.*archive is damaged.*GAUSSCOV_DATA_MIRROR"):
        obtain(server[0](address, "wrong"), tmp_path)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_the_mirror_comes_before_the_network_and_mends_the_cache(server, tmp_path, monkeypatch):
    source, requests = server
    for folder, content in (("mirror", CONTENT), ("cache", CONTENT[:-1])):
        (tmp_path / folder / "package").mkdir(parents=True)
        (tmp_path / folder / "package/x.rda").write_bytes(content)
    monkeypatch.setenv("GAUSSCOV_DATA_MIRROR", str(tmp_path / "mirror"))
    assert obtain(source("good"), tmp_path / "cache").read_bytes() == CONTENT
    assert not requests


def test_offline_contacts_nothing(server, tmp_path, monkeypatch):
    source, requests = server
    monkeypatch.setenv("GAUSSCOV_OFFLINE", "1")
    with pytest.raises(Unavailable, match="GAUSSCOV_OFFLINE is set"):
        obtain(source("good", "archive"), tmp_path)
    assert not requests


def test_a_dead_host_is_remembered_but_not_one_that_redirects_to_it(server, dead_host, tmp_path):
    with pytest.raises(Unavailable, match=f"{dead_host} cannot be reached"):
        obtain(server[0](f"to/{dead_host}"), tmp_path)
    assert transfer._unreachable_hosts == {dead_host}
    assert obtain(server[0]("good"), tmp_path).read_bytes() == CONTENT


def test_retry_after_is_heeded(server, tmp_path, monkeypatch):
    pauses = []
    monkeypatch.setattr(transfer.time, "sleep", pauses.append)
    assert obtain(server[0]("busy"), tmp_path).read_bytes() == CONTENT
    with pytest.raises(Unavailable, match="asks for a pause"):
        obtain(server[0]("closed"), tmp_path / "other")
    assert pauses == [7]


@pytest.mark.parametrize("address", ["packed", "packed_twice"])
@pytest.mark.parametrize("sha256", [None, hashlib.sha256(PACKED).hexdigest()], ids=["any", "known"])
def test_a_gzip_file_stays_one_whatever_its_encoding(server, tmp_path, address, sha256):
    assert obtain(server[0](address, sha256=sha256), tmp_path).read_bytes() == PACKED


def test_an_encoded_plain_file_is_unpacked(server, tmp_path):
    assert obtain(server[0]("packed"), tmp_path).read_bytes() == CONTENT


def test_a_dropped_handshake_is_tried_again(https, server, tmp_path):
    def drop_once(connection):
        https.before_handshake = lambda connection: None
        connection.close()

    https.before_handshake = drop_once
    assert obtain(server[0]("good"), tmp_path).read_bytes() == CONTENT


def test_a_slow_handshake_succeeds(https, server, tmp_path, monkeypatch):
    monkeypatch.setattr(transfer, "CONNECT_SECONDS", 0.2)
    https.before_handshake = lambda connection: time.sleep(0.4)
    assert obtain(server[0]("good"), tmp_path).read_bytes() == CONTENT


def test_certificate_and_proxy_errors_are_named(https, server, dead_host, tmp_path, monkeypatch):
    trustme.CA().cert_pem.write_to_path(tmp_path / "authority.pem")
    with pytest.raises(Unavailable, match="certificate of 127.0.0.1:.* was not accepted"):
        obtain(server[0]("good"), tmp_path)
    monkeypatch.setenv("no_proxy", "none.invalid")
    monkeypatch.setenv("NO_PROXY", "none.invalid")
    monkeypatch.setenv("https_proxy", f"http://{dead_host}")
    with pytest.raises(Unavailable, match="the proxy did not connect"):
        obtain(server[0]("good"), tmp_path)
    assert not transfer._unreachable_hosts


def test_a_cache_that_cannot_be_written_stops_nothing(server, tmp_path):
    (tmp_path / "cache").write_text("no folder")
    for _ in range(2):
        assert (
            obtain(server[0]("good"), tmp_path / "cache", tmp_path / "spare").read_bytes()
            == CONTENT
        )
    assert server[1] == ["good"]


def test_archives_come_from_the_users_mirror_then_cran_then_github(monkeypatch):
    monkeypatch.setenv("GAUSSCOV_CRAN_MIRROR", "http://127.0.0.1/")
    (source,) = preparation.sources("lymphoma")
    assert source.archives[0] == "http://127.0.0.1/src/contrib/Archive/spls/spls_2.2-3.tar.gz"
    monkeypatch.delenv("GAUSSCOV_CRAN_MIRROR")
    hosts = [address.split("/")[2] for address in preparation.sources("lymphoma")[0].archives]
    assert hosts == ["cran.r-project.org", "cran.r-project.org", "github.com"]
