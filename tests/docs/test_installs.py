"""What installs depend on: the pins for each platform, and the image's health check."""

import json
import re
import subprocess
import sys

import pytest
from packaging.utils import canonicalize_name

from scripts import pins
from tests.fred_stand_in import StandIn, answer


@pytest.mark.parametrize("platform", [*pins.PLATFORMS, ("linux", "x86_64")], ids="-".join)
def test_each_platform_has_one_pin_a_package_within_the_declared_range(platform):
    chosen = pins.applicable(pins.pinned(), *platform)
    versions = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in chosen}
    assert len(versions) == len(chosen)
    wanted = pins.applicable(pins.declared(), *platform)
    assert [each for each in wanted if versions[canonicalize_name(each.name)] not in each.specifier] == []
    assert (versions["numba"] == "0.62.1") == (platform == ("darwin", "x86_64"))


def test_pinning_again_keeps_the_markers():
    lines = pins.FILES[0].read_text().splitlines()
    frozen = [line.partition(";")[0] for line in lines if not line.endswith(pins.INTEL_MAC)]
    assert len(frozen) < len(lines) and pins.with_markers(frozen) == lines


@pytest.mark.parametrize(
    ("base", "served", "status"),
    [("", "", 0), ("lab", "/lab", 0), ("/a/b/", "/a/b", 0), ("", "/lab", 1)],
)
def test_the_images_health_check_follows_the_base_path(base, served, status, monkeypatch):
    dockerfile = (pins.ROOT / "Dockerfile").read_text().replace("\\\n", "")
    _, *words = json.loads(re.search(r"^HEALTHCHECK .* CMD (.*)", dockerfile, re.MULTILINE)[1])
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", base)
    with StandIn() as server:
        server.fail(answer("ok"), when=lambda request: request.path == f"{served}/_stcore/health")
        command = [sys.executable, *(word.replace("8501", str(server.server_port)) for word in words)]
        assert subprocess.run(command).returncode == status
