import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.teaching.submissions import Work, course, write


@pytest.fixture(scope="module")
def autograder(tmp_path_factory):
    """Gradescope's layout. In place of setup.sh, which installs packages, our Python is on PATH."""
    root = tmp_path_factory.mktemp("autograder")
    assert course("gradescope", "hw08", "--out", root / "a.zip").returncode == 0
    shutil.unpack_archive(root / "a.zip", root / "source")
    subprocess.run(["bash", "-n", root / "source" / "setup.sh"], check=True)
    shutil.copy(root / "source" / "run_autograder", root)
    (root / "run_autograder").chmod(0o755)

    def run(files):
        for name in ("submission", "results"):
            shutil.rmtree(root / name, ignore_errors=True)
            (root / name).mkdir()
        write(root / "submission", files)
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        subprocess.run(["./run_autograder"], cwd=root, env=os.environ | {"PATH": path}, check=True)
        return json.loads((root / "results" / "results.json").read_text())

    return run


def test_results_per_exercise(autograder):
    work = Work(student_id="s1").replace("answer-3", "2 / T", "1 / T")
    results = autograder({"my work (1).ipynb": work, "notes.txt": "x"})
    assert results["score"] == 21
    assert [test["score"] for test in results["tests"]] == [2, 3, 0, 3, 3, 3, 3, 4]
    assert sum(test["max_score"] for test in results["tests"]) == 24
    assert "twice the period" in results["tests"][2]["output"]


@pytest.mark.parametrize(
    ("files", "cause"), [({}, "empty"), ({"a.pdf": "x"}, "no notebook"), ({"a.ipynb": "{"}, "cut")]
)
def test_what_cannot_be_graded_says_why(autograder, files, cause):
    assert cause in autograder(files)["output"]
