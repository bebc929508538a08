"""Finds and runs the siting program, and passes on what it says."""

import json
import os
import shutil
import subprocess
import tempfile
from typing import Any, Dict, List, Tuple

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import Qt

PATH_SETTING = "SITING_PATH"
FAILED, BAD_INPUT = 1, 2


def find() -> str:
    given = ProcessingConfig.getSetting(PATH_SETTING)
    places = os.pathsep.join([*filter(None, os.get_exec_path()), os.path.expanduser("~/.dotnet/tools")])
    found = shutil.which(given or "siting", path=places)
    if found is None:
        raise QgsProcessingException(
            (f"There is no program at {given}. " if given else "The siting program was not found. ")
            + "Unpack Siting's archive for your system, from the same release as this plugin; docs/install.md in it has other ways. "
            + "Then give the path of siting, or siting.exe, under Settings > Options > Processing > Providers > Siting."
        )
    return found


def run(arguments: List[str], feedback: QgsProcessingFeedback) -> Tuple[int, str]:
    """Returns the exit code and the output. Cancel closes the program's input, on which a search stops and writes its best answer."""
    errors: List[str] = []
    with tempfile.TemporaryFile() as output, subprocess.Popen(
        [find(), *arguments],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as program:
        assert program.stdin and program.stderr
        stop = feedback.canceled.connect(lambda: program.stdin and program.stdin.close(), Qt.DirectConnection)
        if feedback.isCanceled():
            program.stdin.close()
        for line in program.stderr:
            kind, _, text = line.rstrip().partition(": ")
            if kind == "error" or errors:
                errors.append(text if kind == "error" else line.rstrip())
            elif kind == "warning":
                feedback.pushWarning(text)
            elif kind == "progress":
                show_progress(json.loads(text), feedback)
            else:
                feedback.pushInfo(line.rstrip())
        feedback.disconnect(stop)
        code = program.wait()
        if code in (FAILED, BAD_INPUT) or code < 0:
            raise QgsProcessingException("\n".join(errors) or f"The siting program ended with the code {code}.")
        output.seek(0)
        return code, output.read().decode("utf-8", "replace")


def show_table(text: str, feedback: QgsProcessingFeedback) -> None:
    """The log would collapse the spaces that line the columns up."""
    feedback.pushConsoleInfo(text.replace("  ", "\u00a0\u00a0"))


def show_progress(progress: Dict[str, Any], feedback: QgsProcessingFeedback) -> None:
    """The bar is the gap that has been closed. Each text also goes into the log, so the program sends ever fewer."""
    feedback.setProgress(0 if progress["gap"] is None else min(99, 100 * (1 - progress["gap"])))
    feedback.setProgressText(progress["text"])
