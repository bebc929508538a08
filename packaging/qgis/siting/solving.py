"""Solves a problem file, and hands its answer to Processing."""

import itertools
import json
from pathlib import Path
from typing import Any, Dict, Optional

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
)

from . import program
from .algorithm import Algorithm
from .form import Form
from .loading import answer_layers, load
from .problem_text import to_toml


class Solving(Algorithm):
    def declare(self) -> None:
        """Adds the parameters of its own."""
        raise NotImplementedError

    def problem_file(self, form: Form) -> Path:
        raise NotImplementedError

    def initAlgorithm(self, _configuration: Optional[Dict[str, Any]] = None) -> None:
        self.declare()
        self.add_text("TIME_LIMIT", "Time limit, such as 10m")
        self.add(QgsProcessingParameterBoolean("LOAD", "Add the answer to the map", True))
        self.add(QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the problem file and the results"))
        self.addOutput(QgsProcessingOutputVectorLayer("ANSWER", "Answer"))
        self.addOutput(QgsProcessingOutputFile("PROBLEM", "Problem file"))
        self.addOutput(QgsProcessingOutputFile("RESULT", "result.json"))
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputString("STATUS", "What was proved"))
        self.addOutput(QgsProcessingOutputNumber("OBJECTIVE", "Objective"))
        self.addOutput(QgsProcessingOutputNumber("BOUND", "Bound"))

    def processAlgorithm(self, values: Dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Dict[str, Any]:
        program.find()
        form = Form(self, values, context, feedback, free_folder(Path(self.parameterAsFileOutput(values, "OUTPUT", context)).resolve()))
        problem, results, limit = self.problem_file(form), form.folder / "result", form.text("TIME_LIMIT")
        feedback.pushInfo(f"The problem file is {problem}")
        limits = [f"--time-limit={limit}"] if limit else []
        summary = program.run(["solve", str(problem), "--out", str(results), "--supervised", *limits], feedback)[1]
        if not (results / "result.json").exists():
            raise QgsProcessingException("Stopped before anything was done.")
        result = json.loads((results / "result.json").read_text(encoding="utf-8"))
        verdict, _, rest = summary.partition("\n")
        if result["objective"] is None:
            raise QgsProcessingException(verdict)
        (feedback.pushInfo if result["status"] == "optimal" else feedback.pushWarning)(verdict)
        program.show_table(rest, feedback)
        layers = answer_layers(results)
        for name, address in layers.items() if form.flag("LOAD") else []:
            load(name if result["status"] == "optimal" else f"{name}, not proved", address, context, feedback)
        if feedback.isCanceled():
            feedback.pushWarning(f"QGIS counts Cancel as a failure, but the best answer so far is kept in {results}.")
        return {
            "OUTPUT": str(form.folder),
            "ANSWER": next(reversed(layers.values()), None),
            "PROBLEM": str(problem),
            "RESULT": str(results / "result.json"),
            "REPORT": str(results / "report.html"),
            **{key.upper(): result[key] for key in ("status", "objective", "bound")},
        }


class Posing(Solving):
    """Writes the problem file first."""

    def problem(self, form: Form) -> Dict[str, Any]:
        raise NotImplementedError

    def problem_file(self, form: Form) -> Path:
        text, path = to_toml({"model": self.name(), **self.problem(form)}), form.folder / "problem.toml"
        form.folder.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path


class SolveFile(Solving):
    """Solves a problem file as it is, such as one that another of these algorithms wrote and that you have changed.

    A problem file can say much more than the dialogs can. Cancel keeps the best answer so far."""

    title = "Solve a problem file"

    def declare(self) -> None:
        self.add(QgsProcessingParameterFile("FILE", "Problem file", extension="toml"))

    def problem_file(self, form: Form) -> Path:
        return Path(self.parameterAsFile(form.values, "FILE", form.context)).resolve()


def free_folder(wanted: Path) -> Path:
    """An earlier run's files may be edited, or on the map, so none is replaced."""
    folders = itertools.chain([wanted], (wanted / f"run-{number}" for number in itertools.count(2)))
    return next(folder for folder in folders if not any((folder / name).exists() for name in ("problem.toml", "data", "result")))
