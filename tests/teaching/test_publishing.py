"""`course refresh` on a homework, in a copy of the repository."""

import shutil

import pytest

from tests.teaching.submissions import ROOT, course

SOURCE = "solutions/hw08_discretization.ipynb"
BLANK = "notebooks/homework/hw08_discretization.ipynb"
KEY = "course/homework/keys/hw08.json"


@pytest.fixture
def copy(tmp_path):
    for name in ("course", "notebooks", "solutions"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_a_stale_homework_is_noticed_and_regenerated(copy):
    edit(copy / SOURCE, "flow meter", "gauge")
    edit(copy / SOURCE, "draw.between(150, 340, 10)", "draw.between(150, 330, 10)")
    stale = course("refresh", "--check", SOURCE, cwd=copy)
    assert (stale.returncode, stale.stderr.count("is stale")) == (1, 2)
    assert (
        "not the source of the installed" in course("grade", 8, ".", "--out", "o", cwd=copy).stderr
    )
    assert "other numbers in exercise 4" in course("refresh", SOURCE, cwd=copy).stdout
    assert "gauge" in (copy / BLANK).read_text("utf-8")
    assert course("refresh", "--check", SOURCE, cwd=copy).returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("c = 2 / T", "c = 1 / T", "twice the period"),
        ("_lead(K, w1, w2, 2 * T)", "_lead(K, w1, w2, T)", "is taken for the right answer"),
        ('3, \\"First order', '3, \\"First odour', "no heading 'First odour'"),
    ],
)
def test_a_faulty_source_changes_nothing(copy, old, new, cause):
    edit(copy / SOURCE, old, new)
    edit(copy / SOURCE, "flow meter", "gauge")
    before = [(copy / name).read_bytes() for name in (SOURCE, BLANK, KEY)]
    assert cause in course("refresh", SOURCE, cwd=copy).stderr
    assert [(copy / name).read_bytes() for name in (SOURCE, BLANK, KEY)] == before
