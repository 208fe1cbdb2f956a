"""Try the manual's nginx block and its settings for an iframe, on loopback: python -m scripts.check_proxy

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

from playwright.sync_api import Browser, Frame, sync_playwright

from .harness import DASHBOARD, ROOT, STREAMLIT_RUN, find_chromium, free_port

#: Streamlit trusts any page from 127.0.0.1, which would hide a wrong Host header. So the browser uses these names.
_HOST, _COURSE = "lab.test", "course.test"
_MANUAL = (ROOT / "docs" / "deployment.md").read_text("utf-8")
_FLAGS = [f"--host-resolver-rules=MAP {_HOST} 127.0.0.1, MAP {_COURSE} 127.0.0.1, MAP * ~NOTFOUND", "--no-proxy-server"]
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
    (block,) = re.findall(r"```nginx\n(.*?)```", _MANUAL, re.DOTALL)
    changes = {"listen 443": f"listen 127.0.0.1:{front}", ":8501": f":{back}", "/etc/nginx/": f"{folder}/"}
    for old, new in {**changes, "location / ": f"location {base}/ "}.items():
        block = block.replace(old, new)
    path = folder / "nginx.conf"
    path.write_text(
        f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {_TEMPORARY} {block} }}"
    )
    return path


def visit(browser: Browser, url: str, upload: Path, *, framed: bool) -> int:
    """Returns the status of an upload. First come charts, a verdict and positions."""
    login = {"username": "class", "password": "secret"}
    with closing(browser.new_context(ignore_https_errors=True, http_credentials=login)) as context:  # type: ignore[arg-type]
        page = context.new_page()
        page.set_default_timeout(180_000)

        def show(address: str) -> Frame:
            if not framed:
                page.goto(address)
                return page.main_frame
            page.goto(f"{url.replace(_HOST, _COURSE)}_stcore/health")
            page.set_content(f'<iframe src="{address}" width="1200" height="700"></iframe>')
            return page.frames[-1]

        frame = show(f"{url}cotrending?end=1990")
        frame.get_by_role("link", name="See why").wait_for()
        frame.wait_for_function("window.longRunLabLive?.positions?.length")
        with page.expect_response(lambda response: "upload_file" in response.url) as sent:
            show(url).locator("input[type=file]").first.set_input_files(upload)
        return sent.value.status


def main() -> None:
    cookie = dict(re.findall(r"(STREAMLIT_SERVER_XSRF\w+)=(\w+)", _MANUAL))
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)
        folder = Path(name)
        subprocess.run(_CERTIFICATE.split(), cwd=folder, check=True, capture_output=True)
        (folder / "lab.passwords").write_text("class:{PLAIN}secret\n")
        # The large one is above nginx's default limit. If that one were refused, nginx would hide the status.
        for file, rows in (("large.csv", 80_000), ("small.csv", 10)):
            (folder / file).write_text("x\n" + "1.234567890123456789012345\n" * rows)
        for command, base, settings in ((DASHBOARD, "", {}), (STREAMLIT_RUN, "/lab", cookie)):
            front, back = free_port(), free_port()
            nginx = ["nginx", "-e", "stderr", "-p", name, "-c", str(configuration(folder, front, back, base))]
            env = {"STREAMLIT_SERVER_BASE_URL_PATH": base, "LONGRUNLAB_OFFLINE": "1", "LONGRUNLAB_WARM_UP": "0"}
            with listening(back, [*command, str(back)], **env, **settings), listening(front, nginx):
                for framed, file in ((False, "large.csv"), (True, "small.csv")):
                    status = visit(browser, f"https://{_HOST}:{front}{base}/", folder / file, framed=framed)
                    place = "in another site's iframe" if framed else "by itself"
                    print(f"Under {base}/, {place}, {'with' if settings else 'without'} the cookie settings: {status}")
                    if status != (403 if framed and not settings else 204):
                        raise SystemExit("That is not the upload's expected status.")


if __name__ == "__main__":
    main()
