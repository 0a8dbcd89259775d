"""One student's work on one homework set."""

import itertools
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from course.homework import reports
from course.homework.collecting import collect
from course.homework.judging import RIGHT, WRONG, Verdict, judge_function, judge_values
from course.homework.plain import restored
from course.homework.sheet import Exercise, load, standard_id


class Homework:
    """Personal numbers and instant checks for a homework set.

    Parameters
    ----------
    name : str
        The set, such as "hw08".
    student_id : str or int, optional
        Chooses the numbers. Letter case and spaces do not matter. Without it they are for practice.
    """

    def __init__(self, name: str, student_id: str | int | None = "") -> None:
        self._sheet = load(name, near=Path.cwd())
        self._student_id = standard_id(student_id)
        self._verdicts: dict[int, Verdict] = {}
        self._greet()

    @property
    def student_id(self) -> str:
        """The id in the spelling that chooses the numbers."""
        return self._student_id

    def given(self, exercise: int) -> Any:
        """Show your numbers for an exercise, and return them in the order shown."""
        task = self._exercise(exercise)
        if task.function:
            raise ValueError(f"Exercise {exercise} asks for a function, and has no numbers.")
        numbers = self._sheet.row(task, self._student_id)[0]
        listed = ", ".join(f"`{text}`" for text in reports.assignments(task.given, numbers))
        reports.show(f"{'Your' if self._student_id else 'Practice'} numbers: {listed}")
        values = restored(numbers)
        return values[0] if len(values) == 1 else tuple(values)

    def check(self, exercise: int) -> None:
        """Say whether an exercise is right and, if not, what the likely mistake is."""
        task = self._exercise(exercise)
        verdict, collected = self._judge(task, sys._getframe(1).f_globals)
        text = reports.verdict_text(self._sheet, task, verdict)
        if verdict.status == RIGHT:
            text += f" You have {reports.score_text(self._sheet, self._verdicts)}."
            text += " These are practice numbers." * (not self._student_id and not task.function)
        example = verdict.example if verdict.status == WRONG else None
        if example is not None:
            text += reports.example_text(task, example, collected[example])
        reports.show(text, verdict.status)
        if example is not None and task.plot:
            reports.show_plot(task, example, collected[example])

    def score(self) -> None:
        """Check every exercise again, and show the score with a button to download the notebook."""
        variables = sys._getframe(1).f_globals
        for number, task in self._sheet.exercises.items():
            before = self._verdicts.get(number)
            self._judge(task, variables)
            if before and before.status == RIGHT:  # its variable may have been reused since
                self._verdicts[number] = before
        text = (
            f"**{reports.score_text(self._sheet, self._verdicts)}** so far. The written question, "
            f"worth {self._sheet.written_points:g} more, is marked by your instructor.\n\n"
            f"{reports.score_table(self._sheet, self._verdicts)}"
        )
        if not self._student_id:
            text += (
                "\n\n**No student id is typed.** Type yours at the top, and run all cells again."
            )
        reports.show(text, download=True)

    def clean_copy(self) -> None:
        """Write an unanswered copy of this homework beside it. No file is overwritten."""
        for count in itertools.count(1):
            path = Path(f"{self._sheet.stem}_clean{count if count > 1 else ''}.ipynb")
            try:
                with path.open("x", encoding="utf-8") as file:
                    json.dump(self._sheet.blank, file, indent=1, ensure_ascii=False)
            except FileExistsError:
                continue
            reports.show(f"Open your clean copy, [{path}]({path}). This notebook is unchanged.")
            return

    def __repr__(self) -> str:
        return f"Homework({self._sheet.name!r}, {self._student_id!r})"

    def _greet(self) -> None:
        if self._student_id:
            text = f"The numbers below are those of `{self._student_id}`. Check the spelling."
        else:
            text = "**No student id is typed,** so the numbers below are for practice."
        reports.show(text, download=True)

    def _exercise(self, number: int) -> Exercise:
        if number not in self._sheet.exercises:
            count = len(self._sheet.exercises)
            raise ValueError(f"{self._sheet.name} checks exercises 1 to {count}, not {number!r}.")
        return self._sheet.exercises[number]

    def _judge(self, task: Exercise, variables: Mapping[str, Any]) -> tuple[Verdict, Any]:
        collected = collect(task, variables)
        if task.function:
            verdict = judge_function(task, collected)
        else:
            verdict = judge_values(task, self._sheet.row(task, self._student_id), collected)
        self._verdicts[task.number] = verdict
        return verdict, collected
