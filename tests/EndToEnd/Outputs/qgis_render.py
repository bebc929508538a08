"""Opens a project in QGIS, draws it into a picture, and prints as JSON what QGIS made of it.

Usage: qgis_render.py PROJECT PICTURE [FILE ...]. Each further file is opened alone, as if it were dropped on QGIS.
"""

import json
import os
import sys

from qgis.core import QgsApplication, QgsMapRendererParallelJob, QgsMapSettings, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QSize


def describe(layer):
    renderer = layer.renderer()
    rules = renderer.rootRule().children() if hasattr(renderer, "rootRule") else []
    return {
        "name": layer.name(),
        "valid": layer.isValid(),
        "system": layer.crs().authid(),
        "renderer": renderer.type() if renderer else None,
        "rules": [rule.label() for rule in rules],
        "features": layer.featureCount() if isinstance(layer, QgsVectorLayer) else None,
    }


def main(path, picture, *files):
    project = QgsProject.instance()
    canvas = QgsMapCanvas()
    canvas.setObjectName("theMapCanvas")
    assert project.read(path), project.error()
    settings = QgsMapSettings()
    settings.setLayers(project.layerTreeRoot().checkedLayers())
    settings.setDestinationCrs(project.crs())
    settings.setTransformContext(project.transformContext())
    settings.setOutputSize(QSize(1000, 750))
    settings.setExtent(canvas.extent())
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)
    shown = settings.visibleExtent()
    labels = job.takeLabelingResults()
    alone = [QgsRasterLayer(file, file) if file.endswith(".tif") else QgsVectorLayer(file, file) for file in files]
    found = {
        "title": project.title(),
        "system": project.crs().authid(),
        "extent": [shown.xMinimum(), shown.yMinimum(), shown.xMaximum(), shown.yMaximum()],
        "layers": [describe(node.layer()) for node in project.layerTreeRoot().findLayers()],
        "labels": sorted({label.labelText for label in labels.labelsWithinRect(shown)}),
        "alone": [describe(layer) for layer in alone],
    }
    print(json.dumps(found), flush=True)


os.environ["QT_QPA_PLATFORM"] = "offscreen"
application = QgsApplication([], True, os.path.dirname(sys.argv[2]))
application.initQgis()
main(*sys.argv[1:])

# QGIS may crash while Python takes its objects apart.
os._exit(0)
