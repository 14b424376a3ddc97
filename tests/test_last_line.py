"""A command that gives a verdict names the method in its last line, and says when that is a research method."""

from pathlib import Path

import pytest

from xlgirder.cli import main

GIRDER = str(Path(__file__).parents[1] / "workbooks" / "example-girder.csv")


@pytest.mark.parametrize(("method", "is_research"), [("cardiff", True), ("en1993", False)])
@pytest.mark.parametrize(
    ("arguments", "stream"),
    [
        (["check", "panel.csv"], "out"),
        (["check", "panel.csv", "--format", "csv"], "err"),
        (["batch", "panel.csv", "-o", "sheets"], "out"),
        (["girder", GIRDER], "out"),
        (["girder", GIRDER, "--format", "json"], "err"),
    ],
)
def test_the_last_line_names_the_method(
    arguments, stream, method, is_research, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path("panel.csv").write_text(
        "id,a,hw,tw,bf,tf,fyw,fyf,V_Ed,M_Ed\nP1,1500,1000,6,300,20,355,355,400,900\n"
    )
    assert main([*arguments, "--method", method]) in (0, 1)
    last = getattr(capsys.readouterr(), stream).splitlines()[-1]
    assert f"by {method}" in last
    assert ("a research method, not a design code" in last) == is_research
