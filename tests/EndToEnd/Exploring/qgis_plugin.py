"""Uses the plugin as in an open project, and prints as JSON what came of it.

Usage: qgis_plugin.py PLUGINS PROGRAM ENDLESS_PROBLEM FOLDER
"""

import json
import os
import sys

from qgis import core
from qgis.core import QgsProcessingModelChildParameterSource as Source


class Feedback(core.QgsProcessingFeedback):
    warning = ""

    def pushWarning(self, text):
        self.warning += text


def layer_of(kind, rows):
    layer = core.QgsVectorLayer(f"{kind}?crs=EPSG:32633&field=name:string&field=people:integer", kind, "memory")
    for shape, *values in rows:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(shape))
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def main(plugins, program, endless, folder):
    sys.path += [plugins, os.path.join(core.QgsApplication.pkgDataPath(), "python", "plugins")]
    import processing
    import siting
    from processing.core.ProcessingConfig import ProcessingConfig

    processing.core.Processing.Processing.initialize()
    plugin = siting.classFactory(None)
    plugin.initGui()
    project = core.QgsProject.instance()
    towns = layer_of("Point", [("POINT(500000 0)", "A", 5), ("POINT(501000 0)", 'Ørsted "<b>"', 7), ("POINT(509000 0)", "C", 100)])
    roads = layer_of("LineString", [("LINESTRING(500000 0, 509000 0)", "High Road", 60)])
    towns.selectByExpression("people < 10")
    selected = core.QgsProcessingFeatureSourceDefinition(towns.id(), selectedFeaturesOnly=True)
    cover = {"DEMAND": selected, "WEIGHT": "people", "CANDIDATES": towns, "CANDIDATE_ID": "name", "COUNT": 1, "RADIUS": "1 km"}
    cover["OUTPUT"] = os.path.join(folder, "out")

    def refusal(**changes):
        try:
            processing.run("siting:cover", {**cover, **changes})
        except core.QgsProcessingException as error:
            return str(error)

    os.environ.update(PATH="", HOME=folder)
    seen = {"missing": refusal()}
    ProcessingConfig.setSettingValue("SITING_PATH", program)
    seen.update(mistake=refusal(RADIUS="far"), impossible=refusal(DEMAND=towns, CANDIDATES=selected, COUNT=None, TARGET="100%"))
    seen["selected"] = processing.run("siting:cover", cover)["OBJECTIVE"]
    seen["by_road"] = processing.run("siting:cover", {**cover, "ROADS": roads, "SPEED_FIELD": "people", "RADIUS": "2 min"})["OBJECTIVE"]
    feedback = Feedback()
    processing.runAndLoadResults("siting:cover", {**cover, "RADIUS": "5"}, feedback=feedback)
    seen["warning"] = feedback.warning
    seen["open"] = [feature["id"] for feature in project.mapLayersByName("facilities")[0].getFeatures()]

    feedback = Feedback()
    feedback.progressChanged.connect(lambda share: share > 0 and feedback.cancel())
    seen["cancelled"] = processing.runAndLoadResults("siting:solvefile", {"FILE": endless, "OUTPUT": cover["OUTPUT"]}, feedback=feedback)
    seen["loaded"] = {layer.name(): layer.renderer().type() for layer in project.mapLayers().values()}

    model = core.QgsProcessingModelAlgorithm("model")
    solve, value = core.QgsProcessingModelChildAlgorithm("siting:cover"), core.QgsProcessingModelChildAlgorithm("siting:evaluate")
    for name, given in {**cover, "DEMAND": towns.id(), "CANDIDATES": towns.id(), "LOAD": False}.items():
        solve.addParameterSources(name, [Source.fromStaticValue(given)])
    first = model.addChildAlgorithm(solve)
    value.addParameterSources("PROBLEM", [Source.fromChildOutput(first, "PROBLEM")])
    value.addParameterSources("PLAN", [Source.fromChildOutput(first, "ANSWER")])
    value.addParameterSources("ID", [Source.fromStaticValue("id")])
    second = model.addChildAlgorithm(value)
    seen["model"] = processing.run(model, {})["CHILD_RESULTS"][second]["OBJECTIVE"]
    print(json.dumps(seen), flush=True)


if __name__ == "__main__":
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=os.path.join(sys.argv[4], "qgis"))
    application = core.QgsApplication([], False)
    application.initQgis()
    main(*sys.argv[1:])

    # QGIS can crash while it shuts down, and there is nothing to save.
    os._exit(0)
