"""Puts an answer on the map, with the styles that the program wrote."""

from pathlib import Path
from typing import Dict, List

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject, pyqtSignal

# The lowest first, so the answer itself is last.
LAYERS = ["service_areas", "impact", "allocations", "demand", "facilities", "sites"]


class Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: QgsMapLayer, _context: QgsProcessingContext, _feedback: QgsProcessingFeedback) -> None:
        layer.loadDefaultStyle()
        layer.triggerRepaint()


class Loader(QObject):
    """Processing loads nothing after Cancel. A signal takes the layers to the main thread, which owns the project."""

    wanted = pyqtSignal(QgsProject, str, str)

    def __init__(self) -> None:
        super().__init__()
        self.wanted.connect(self.load)

    def load(self, project: QgsProject, name: str, address: str) -> None:
        project.addMapLayer(QgsVectorLayer(address, name))


LOADER = Loader()

# QGIS takes each styler over, but Python would collect its half of it.
STYLERS: List[Styler] = []


def answer_layers(results: Path) -> Dict[str, str]:
    reader = QgsProviderRegistry.instance().providerMetadata("ogr")
    found = {layer.name(): layer.uri() for package in results.glob("*.gpkg") for layer in reader.querySublayers(str(package))}
    return {name: found[name] for name in LAYERS if name in found}


def load(name: str, address: str, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled() and context.project():
        LOADER.wanted.emit(context.project(), name, address)
        return
    details = QgsProcessingContext.LayerDetails(name, context.project())
    details.forceName = True
    STYLERS.append(Styler())
    details.setPostProcessor(STYLERS[-1])
    context.addLayerToLoadOnCompletion(address, details)
