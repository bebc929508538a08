"""The dialog of siting evaluate."""

import json
import tempfile
from pathlib import Path
from typing import Any, Dict, Optional

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFile,
)

from . import program
from .algorithm import Algorithm
from .form import Form


class Evaluate(Algorithm):
    """Values a plan of your own under a problem file, and lists the rules that it breaks.

    For a site, the plan is a polygon. For the other models it is a selection of candidates, with the field that names them."""

    title = "Evaluate a plan"

    def initAlgorithm(self, _configuration: Optional[Dict[str, Any]] = None) -> None:
        self.add(QgsProcessingParameterFile("PROBLEM", "Problem file", extension="toml"))
        self.add_source("PLAN", "Plan", kind=QgsProcessing.TypeVector)
        self.add_field("ID", "Names of its facilities; none for a site", "PLAN")
        self.add_field("LEVEL", "Their levels, if there are two", "PLAN")
        self.add_field("EXISTING", "Those that exist already", "PLAN", advanced=True)
        self.add(QgsProcessingParameterFile("AGAINST", "Compare with this result.json", extension="json", optional=True))
        self.addOutput(QgsProcessingOutputNumber("OBJECTIVE", "Objective"))
        self.addOutput(QgsProcessingOutputBoolean("VALID", "It meets every rule"))

    def processAlgorithm(self, values: Dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Dict[str, Any]:
        with tempfile.TemporaryDirectory() as folder:
            form = Form(self, values, context, feedback, Path(folder))
            fields = {name: form.text(name.upper()) for name in ("id", "level", "existing")} if form.text("ID") else {}
            problem, against = (self.parameterAsFile(values, name, context) for name in ("PROBLEM", "AGAINST"))
            arguments = ["evaluate", str(Path(problem).resolve()), str(form.folder / str(form.source("PLAN", **fields))), "--json"]
            found = json.loads(program.run(arguments + ([f"--against={against}"] if against else []), feedback)[1])
        verdict, _, rest = found["summary"].partition("\n")
        (feedback.pushInfo if found["valid"] else feedback.pushWarning)(verdict)
        program.show_table(rest, feedback)
        return {"OBJECTIVE": found["objective"], "VALID": found["valid"]}
