import nbformat
import pytest
from typer.testing import CliRunner

from course.cli import app


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notebooks").mkdir()

    def write(source):
        path = tmp_path / "notebooks" / "01_test.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
        return path

    return write


def run(*arguments):
    return CliRunner().invoke(app, ["refresh", *arguments])


def test_refreshing_stores_a_still_and_is_repeatable(lesson):
    path = lesson("from course import explorers\nexplorers.sweep()")
    assert "needs course refresh" in run("--check").output
    assert "updated" in run().output
    output, _caption = nbformat.read(path, 4).cells[0].outputs
    assert set(output.data) == {"image/png", "text/plain"}
    assert "widget" not in path.read_text(encoding="utf-8")
    assert run("--check").exit_code == 0
    assert "unchanged" in run().output


@pytest.mark.parametrize(
    ("source", "cause"),
    [("1 / 0", "ZeroDivisionError"), ("import warnings; warnings.warn('hm')", "shows a warning")],
)
def test_a_lesson_that_fails_is_left_as_it_was(lesson, source, cause):
    path = lesson(source)
    before, result = path.read_bytes(), run()
    assert (result.exit_code, path.read_bytes()) == (1, before)
    assert cause in result.output


def test_no_lessons_and_a_broken_file(lesson):
    assert "course's repository" in run().output
    lesson("").write_text("<<<<<<< HEAD")
    assert "01_test.ipynb is not a readable notebook" in run().output
