"""Try the manual's nginx block on loopback, with and without a base path: python -m scripts.check_proxy

It needs nginx, openssl and Chromium. Only the block's addresses and file names are changed.
"""

import os
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from .harness import DASHBOARD, ROOT, find_chromium, free_port, settle

#: Streamlit trusts any page from 127.0.0.1, which would hide a wrong Host header. The browser calls it this.
_HOST = "lab.test"
_FLAGS = [f"--host-resolver-rules=MAP {_HOST} 127.0.0.1, MAP * ~NOTFOUND", "--no-proxy-server"]
_CERTIFICATE = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=lab -keyout lab.key -out lab.crt"
_TEMPORARY = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))


@contextmanager
def listening(port: int, command: Sequence[str], **variables: str) -> Iterator[None]:
    """Run `command` from the moment that it listens on `port`."""
    process = subprocess.Popen(command, cwd=ROOT, env=os.environ | variables, stdout=subprocess.DEVNULL)
    try:
        for _ in range(900):
            with socket.socket() as probe:
                if process.poll() is not None or probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield
    finally:
        process.kill()
        process.wait()


def configuration(folder: Path, front: int, back: int, base: str) -> Path:
    (block,) = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs" / "deployment.md").read_text("utf-8"), re.DOTALL)
    changes = {"listen 443": f"listen 127.0.0.1:{front}", ":8501": f":{back}", "/etc/nginx/": f"{folder}/"}
    for old, new in {**changes, "location / ": f"location {base}/ "}.items():
        block = block.replace(old, new)
    path = folder / "nginx.conf"
    path.write_text(
        f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {_TEMPORARY} {block} }}"
    )
    return path


def visit(browser: Browser, url: str, upload: Path) -> None:
    """A deep link draws its charts, which needs the WebSocket, and a file above nginx's default limit uploads."""
    login = {"username": "class", "password": "secret"}
    with closing(browser.new_context(ignore_https_errors=True, http_credentials=login)) as context:  # type: ignore[arg-type]
        page = context.new_page()
        page.set_default_timeout(90_000)
        page.goto(f"{url}cotrending")
        settle(page)
        page.wait_for_selector(".js-plotly-plot")
        page.goto(url)
        settle(page)
        with page.expect_response(lambda response: "upload_file" in response.url) as sent:
            page.locator("input[type=file]").first.set_input_files(upload)
        if not sent.value.ok:
            raise SystemExit(f"{url}: the upload got HTTP {sent.value.status}.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)
        folder = Path(name)
        subprocess.run(_CERTIFICATE.split(), cwd=folder, check=True, capture_output=True)
        (folder / "lab.passwords").write_text("class:{PLAIN}secret\n")
        (folder / "large.csv").write_text("x\n" + "1.234567890123456789012345\n" * 80_000)
        for base in ("", "/lab"):
            front, back = free_port(), free_port()
            nginx = ["nginx", "-e", "stderr", "-p", name, "-c", str(configuration(folder, front, back, base))]
            with (
                listening(back, [*DASHBOARD, str(back)], STREAMLIT_SERVER_BASE_URL_PATH=base, LONGRUNLAB_OFFLINE="1"),
                listening(front, nginx),
            ):
                visit(browser, f"https://{_HOST}:{front}{base}/", folder / "large.csv")
            print(f"Under {base}/: a page drew its charts and a 2 MB file was uploaded, through nginx.")


if __name__ == "__main__":
    main()
