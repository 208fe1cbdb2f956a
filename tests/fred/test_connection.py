"""Certificates and proxies, with stand-ins on loopback for both FRED and the proxy."""

import base64
import os
import select
import shutil
import socket
import ssl
import subprocess
from contextlib import suppress

import certifi
import pytest

from core.data.fred import FredError, diagnosis, transport
from tests.fred_stand_in import KEY, StandIn, answer, drop, hang


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """A self-signed certificate for 127.0.0.1, with its private key beside it."""
    if not shutil.which("openssl") and not os.environ.get("CI"):
        pytest.skip("openssl is not installed")
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=stand-in "
        "-addext subjectAltName=IP:127.0.0.1 -addext keyUsage=digitalSignature,keyCertSign -keyout key -out certificate"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "certificate"


@pytest.fixture
def secure(fred, certificate, monkeypatch, tmp_path):
    """The stand-in over HTTPS, for a Python whose own store is empty, like python.org's on macOS."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, certificate.with_name("key"))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "none"))
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path))
    with StandIn(tls=context) as server:
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", server.url)
        yield server


@pytest.fixture
def proxy(secure, certificate, monkeypatch):
    """A second stand-in as the proxy. Its faults are its answers to CONNECT."""
    monkeypatch.setattr(transport, "_NEVER_PROXIED", ())
    monkeypatch.setattr(certifi, "where", lambda: certificate)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with StandIn() as server:
        monkeypatch.setenv("HTTPS_PROXY", server.url.replace("//", "//me:secret@"))
        yield server


def messages(client):
    """The warning on a series that can fall back, the same from memory, and the error for one that cannot."""
    warnings = [client.series("GDP").warnings[0] for _ in range(2)]
    with pytest.raises(FredError) as caught:
        client.series("PAYEMS")
    return [*warnings, str(caught.value)]


def test_certifi_is_trusted(client, secure, certificate, monkeypatch):
    monkeypatch.setattr(certifi, "where", lambda: certificate)
    assert "live" in client.series("GDP").origin


def test_the_systems_store_is_trusted(client, secure, certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert "live" in client.series("GDP").origin


def test_an_unknown_certificate_is_named_with_its_remedy(connect, secure):
    for message in messages(connect(KEY)):
        assert "certificate could not be verified" in message and "SSL_CERT_FILE" in message
        assert "Try again" not in message
    with pytest.raises(FredError, match=r"search failed.*SSL_CERT_FILE"):
        connect(KEY).search("gdp")
    assert not secure.requests


def test_an_expired_certificate_points_to_the_clock():
    error = ssl.SSLCertVerificationError()
    error.verify_code = 10
    assert "date and time" in diagnosis.explain(error, connected=False, proxied=False).remedy


def test_a_server_that_does_not_speak_tls(connect, fred, monkeypatch):
    monkeypatch.setenv("LONGRUNLAB_FRED_URL", fred.url.replace("http", "https"))
    fred.finish_request = lambda connection, _: (connection.recv(9999), connection.sendall(b"HTTP/1.0 200 OK\r\n\r\n"))
    assert "secure connection" in connect().series("GDP").warnings[0]


def test_a_working_proxy_gets_its_login_but_never_the_key(connect, secure, proxy):
    seen = []

    def tunnel(handler):
        seen.append(f"{handler.path} {handler.headers}")
        with socket.create_connection(secure.server_address) as far, suppress(OSError):
            handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
            ends = {far: handler.connection, handler.connection: far}
            while (ready := select.select(list(ends), [], [], 5)[0]) and (data := ready[0].recv(65_536)):
                ends[ready[0]].sendall(data)

    proxy.fail(tunnel)
    assert "live" in connect(KEY).series("GDP").origin
    assert len(seen) == 2 and all(base64.b64encode(b"me:secret").decode() in text and KEY not in text for text in seen)


@pytest.mark.parametrize(
    ("fault", "cause", "remedy"),
    [
        (answer("", 407), "proxy asks for a valid login", "user:password@host"),
        (answer("", 403), "proxy refuses to connect to FRED (HTTP 403)", "allow stlouisfed.org"),
        (answer("", 502), "proxy could not reach FRED (HTTP 502)", "Try again"),
        (drop, "proxy could not be reached or used", "Check HTTPS_PROXY"),
        (hang, "proxy did not connect to FRED in time", "Check HTTPS_PROXY"),
    ],
)
def test_a_proxys_failure_is_named_with_its_remedy(connect, secure, proxy, fault, cause, remedy):
    proxy.fail(fault)
    said = messages(connect(deadline=0.5 if fault is hang else 8))
    assert all(cause in message and "secret" not in message and "API key" not in message for message in said)
    assert remedy in said[-1] and not secure.requests


def test_an_unusable_proxy_is_named_unless_it_is_bypassed(connect, proxy, monkeypatch):
    proxy.shutdown()
    proxy.socket.shutdown(2)  # The port stays ours, but no longer listens.
    for address in (proxy.url, "http://127.0.0.1:port"):
        monkeypatch.setenv("HTTPS_PROXY", address)
        assert "proxy could not be reached or used" in connect().series("GDP", refresh=True).warnings[0]
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert "live" in connect().series("GDP", refresh=True).origin
