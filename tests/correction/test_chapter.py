"""The worked chapter's sentences are true of what its code computes."""

from pathlib import Path

from tests.docs.test_docs import blocks


def test_what_the_chapter_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("core.classic._ardl.DRAWS", 500)
    roots, rank, *rest = blocks(Path(__file__).parents[2] / "docs" / "chapter.md", "python")
    found = {}
    exec(roots + rank, found)
    assert found["core"].unit_roots(found["rates"]).readings.tolist() == ["unit root"] * 2
    assert found["model"].rank == 1 and found["model"].residual_tests()["p-value"].iloc[0] < 0.05
    exec("".join(rest), found)
    assert (found["model"].residual_tests()["p-value"] < 0.05).tolist() == [False, True, True]
    theory = found["theory"]
    assert (
        not theory.restriction.rejects and theory.half_life < 4 and theory.adjustment_tests()["p-value"].iloc[0] < 0.05
    )
    assert found["bounds"].answer == "relation" and "Half-life" in Path("model.tex").read_text(encoding="utf-8")
