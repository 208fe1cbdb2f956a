"""Why a connection failed and what to do about it, in fixed phrases: errors can quote a key or a proxy's password."""

import re
import ssl
from http import HTTPStatus
from urllib.error import URLError

from .errors import LATE, Unavailable

#: OpenSSL's codes for a certificate that is not yet valid, and for one that has expired.
_OUT_OF_DATE = (9, 10)
_CHECK_PROXY = "Check HTTPS_PROXY (http://host:port) or the system's proxy settings"


def explain(error: Exception, *, connected: bool, proxied: bool) -> Unavailable:
    """The failure behind `error`. `connected` says that the connection, with any tunnel and TLS, had been set up."""
    cause = error.reason if isinstance(error, URLError) else error
    if isinstance(cause, ssl.SSLCertVerificationError):
        if cause.verify_code in _OUT_OF_DATE:
            return Unavailable("FRED's certificate is expired or not yet valid", "Check this computer's date and time")
        return Unavailable(
            "FRED's certificate could not be verified",
            "If a proxy or antivirus program inspects your traffic, set SSL_CERT_FILE to its root certificate; "
            "otherwise run 'pip install --upgrade certifi'",
        )
    if isinstance(cause, ssl.SSLError) and not connected:
        return Unavailable(
            "A secure connection to FRED could not be set up",
            "Check whether a firewall, proxy or sign-in page intercepts this network's traffic",
        )
    if proxied and not connected:
        if refusal := re.match(r"Tunnel connection failed: (\d{3})", str(cause)):
            return proxy_refusal(int(refusal[1]))
        if isinstance(cause, TimeoutError):
            return Unavailable("The proxy did not connect to FRED in time", _CHECK_PROXY)
        return Unavailable("The proxy could not be reached or used", _CHECK_PROXY)
    if isinstance(cause, TimeoutError):
        return Unavailable(LATE)
    return Unavailable("The connection to FRED broke" if connected else "FRED could not be reached")


def proxy_refusal(status: int) -> Unavailable:
    """A proxy's own answer, in place of a connection to FRED."""
    if status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
        return Unavailable(
            "The proxy asks for a valid login (HTTP 407)", "Set HTTPS_PROXY to http://user:password@host:port"
        )
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        return Unavailable(f"The proxy could not reach FRED (HTTP {status})")
    return Unavailable(
        f"The proxy refuses to connect to FRED (HTTP {status})", "Ask its administrator to allow stlouisfed.org"
    )
