"""The two snapshots: old calls keep their numbers, new data open without a question, and the two never mix unsaid."""

import hashlib

import numpy as np
import pandas as pd
import pytest

import core
from core import links
from core.cli import main
from core.data import snapshot
from core.data.align import assemble
from core.data.catalog import Catalog
from core.data.selection import Pick, Selection
from core.examples import EXAMPLES


@pytest.mark.parametrize(("date", "digest"), [("2022-10", "757cf33cff02"), ("2026-10", "6f47e3261817")])
def test_a_snapshot_never_changes(date, digest):
    """Saved links promise the same numbers for ever. Newer data go in a snapshot of their own."""
    text = "".join(core.load(key, snapshot=date).to_csv(lineterminator="\n") for key in snapshot.manifest(date))
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == digest


def test_the_later_files_match_their_manifest():
    files = sorted((snapshot.FOLDER / "2026-10").glob("*.csv"))
    assert len(files) == len(snapshot.manifest("2026-10")) - 2
    for file in files:
        table, loaded = pd.read_csv(file), core.load(file.stem, snapshot="2026-10")
        assert loaded.index.astype(str).tolist() == table["date"].tolist()
        np.testing.assert_array_equal(loaded, table["value"])


def test_the_snapshots_agree_on_series_that_are_never_revised():
    for key in ("CPIAUCNS", "FEDFUNDS", "TB3MS", "GS10"):
        old = core.load(key)
        assert core.load(key, snapshot="latest")[old.index].equals(old)


def test_what_names_no_snapshot_keeps_the_first():
    assert str(core.dataset("GDPC1").index[-1]) == "2022Q3"
    assert {example.selection.snapshot for example in EXAMPLES.values() if example.in_paper} == {"2022-10"}
    assert links.read_selection({"series": ["GDP"]}, Selection(()))[0].snapshot == "2022-10"
    with pytest.raises(core.DataError, match=r"PAYEMS is in neither.*snapshot 2026-10, which has it"):
        core.dataset("PAYEMS")
    with pytest.raises(core.DataError, match="snapshot must be one of"):
        core.load("GDP", snapshot="2024")


def test_a_link_names_the_month_and_not_the_latest():
    selection, _ = links.read_selection({"series": ["PAYEMS"], "snapshot": ["latest"]}, Selection(()))
    assert links.selection_query(selection, Selection(()))["snapshot"] == [snapshot.LATEST]
    assert links.read_selection({"series": ["payems"]}, Selection(()))[0] == selection


@pytest.mark.filterwarnings("error")
def test_october_2025_is_filled_with_a_note_only_where_the_sample_needs_it():
    def noted(*series, **options):
        return any("2025-10" in note for note in core.dataset(*series, snapshot="latest", **options).attrs["notes"])

    published = core.load("UNRATE", snapshot="latest")
    filled = core.dataset("UNRATE", snapshot="latest").iloc[:, 0]
    assert np.isnan(published["2025-10"])
    assert filled["2025-10"] == pytest.approx((published["2025-09"] + published["2025-11"]) / 2)
    assert noted("UNRATE") and noted("UNRATE", "GDP") and noted("TB3MS - yoy:CPIAUCSL")
    assert noted("diff:UNRATE", start="2025-11") and noted("yoy:CPIAUCSL", start="2026-01")
    assert not noted("UNRATE", end="2025-09") and not noted("UNRATE", start="2025-11")


def test_the_longest_stretch_stops_before_october_2025():
    data = assemble(Selection((Pick("UNRATE"),), gaps="longest", snapshot="latest"))
    assert str(data.frame.index[-1]) == "2025-09"


def test_mixed_snapshots_are_said():
    """Here the first snapshot stands in for FRED, beside the later one."""
    selection = Selection((Pick("fred:GDPC1"), Pick("PCECC96"), Pick("SP_PRICE")), snapshot="latest")
    assert any("rebased" in warning for warning in assemble(selection, Catalog().resolve).warnings)
    assert not any("rebased" in w for w in assemble(selection, Catalog(snapshot=snapshot.LATEST).resolve).warnings)


def test_the_command_line_mentions_newer_data_apart_from_the_result(capsys):
    assert main(["lfst", "GS10", "TB3MS"]) == 0
    out, err = capsys.readouterr()
    assert "--snapshot latest" in err and "2022-09" in out and "--snapshot" not in out
    assert main(["lfst", "GS10 - TB3MS", "--snapshot", "2026-10"]) == 0
    out, err = capsys.readouterr()
    assert not err and "2026-09" in out
