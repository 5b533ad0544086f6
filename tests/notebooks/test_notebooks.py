"""The worksheets still give their stored outputs. ``sage -t`` would skip them, and pass."""

from pathlib import Path

import nbformat
import pytest
from worksheets import differences

FOLDER = Path(__file__).resolve().parents[2] / "notebooks"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def test_stored_outputs_are_current(path):
    changed = differences(path)
    assert not changed, "\n\n".join(changed)


def test_a_wrong_stored_output_is_caught(tmp_path):
    tour = nbformat.read(FOLDER / "1_tour.ipynb", as_version=4)
    cut = next(i for i, cell in enumerate(tour.cells) if "(162, 4, 9)" in str(cell.get("outputs")))
    tour.cells = tour.cells[: cut + 1]
    forged = tmp_path / "forged.ipynb"
    forged.write_text(nbformat.writes(tour).replace("(162, 4, 9)", "(162, 4, 10)"))
    (report,) = differences(forged)
    assert "(162, 4, 10)" in report and "(162, 4, 9)" in report
