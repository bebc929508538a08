"""What a user has filled in, and copies of its layers in files that the program reads."""

from pathlib import Path
from typing import Any, Dict, List, Optional

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant


class Form:
    """Every layer is copied, so that the program sees what QGIS shows: selections, filters, edits, and systems or nodata set by hand."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        values: Dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        folder: Path,
    ) -> None:
        self.algorithm, self.values, self.context, self.feedback, self.folder = algorithm, values, context, feedback, folder

    def text(self, name: str) -> Optional[str]:
        return str(self.algorithm.parameterAsString(self.values, name, self.context)).strip() or None

    def number(self, name: str) -> Optional[float]:
        return None if self.text(name) is None else float(self.algorithm.parameterAsDouble(self.values, name, self.context))

    def flag(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.values, name, self.context))

    def choice(self, name: str, *keys: Optional[str]) -> Optional[str]:
        return keys[int(self.algorithm.parameterAsEnum(self.values, name, self.context))]

    def amount(self, name: str) -> Any:
        """A number, or text with a unit."""
        return as_amount(self.text(name))

    def amounts(self, name: str, count: int, usual: float) -> List[Any]:
        """One for each of a list of layers. Semicolons part them, since a comma may be a decimal one."""
        given = [as_amount(part.strip()) for part in (self.text(name) or "").split(";") if part.strip()]
        if len(given) not in (0, count):
            label = self.algorithm.parameterDefinition(name).description()
            raise QgsProcessingException(f"{label}: there are {len(given)} for {count} layers. Give one for each, with semicolons between.")
        return given or [usual] * count

    def layers(self, name: str) -> List[Any]:
        return list(self.algorithm.parameterAsLayerList(self.values, name, self.context))

    def source(self, name: str, **fields: Optional[str]) -> Optional[str]:
        """Copies a layer, or its selection. The fields are the names that the program knows, with the user's for each."""
        source = self.algorithm.parameterAsSource(self.values, name, self.context)
        if source is None and self.values.get(name):
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.values, name))
        return None if source is None else self.copy_features(source, name.lower(), fields)

    def raster(self, name: str) -> Optional[str]:
        layer = self.algorithm.parameterAsRasterLayer(self.values, name, self.context)
        if layer is None and self.values.get(name):
            raise QgsProcessingException(self.algorithm.invalidRasterError(self.values, name))
        return None if layer is None else self.copy(layer, name.lower())

    def copy(self, layer: Any, stem: str) -> str:
        if not isinstance(layer, QgsRasterLayer):
            return self.copy_features(QgsProcessingFeatureSource(layer, self.context), stem, {})
        if layer.width() == 0:
            raise QgsProcessingException(f"{layer.name()} is a picture from a server, and has no cells. Save its data as a raster first.")
        path, pipe = self.place(f"{stem}.tif"), QgsRasterPipe()
        pipe.set(layer.dataProvider().clone())
        writer = QgsRasterFileWriter(str(self.folder / path))
        writer.setCreateOptions(["COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER"])
        outcome = writer.writeRaster(pipe, layer.width(), layer.height(), layer.extent(), layer.crs(), self.context.transformContext())
        if outcome != QgsRasterFileWriter.NoError:
            raise QgsProcessingException(f"{layer.name()} could not be copied to {self.folder / path}. Check that there is room.")
        return path

    def copy_features(self, source: QgsProcessingFeatureSource, stem: str, names: Dict[str, Optional[str]]) -> str:
        """Where an id is wanted and no field is given for it, it is the feature's number in QGIS."""
        path, fields = self.place(f"{stem}.gpkg"), QgsFields()
        columns = {ours: theirs for ours, theirs in names.items() if theirs or ours == "id"}
        for ours, theirs in columns.items():
            if theirs and source.fields().lookupField(theirs) < 0:
                raise QgsProcessingException(f"{source.sourceName()} has no field {theirs}. It has {', '.join(source.fields().names())}.")
            fields.append(QgsField(ours, source.fields().field(theirs).type() if theirs else QVariant.LongLong))
        kind = QgsWkbTypes.NoGeometry if source.wkbType() == QgsWkbTypes.NoGeometry else QgsWkbTypes.Unknown
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        target = str(self.folder / path)
        writer = QgsVectorFileWriter.create(target, fields, kind, source.sourceCrs(), self.context.transformContext(), options)
        for feature in source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks):
            copy, shape = QgsFeature(fields), feature.geometry()
            shape.convertToStraightSegment()
            copy.setGeometry(shape)
            copy.setAttributes([feature[theirs] if theirs else feature.id() for theirs in columns.values()])
            if self.feedback.isCanceled():
                raise QgsProcessingException("Stopped before anything was done.")
            if not writer.addFeature(copy):
                raise QgsProcessingException(f"{source.sourceName()} could not be copied to {target}: {writer.errorMessage()}")
        del writer
        return path

    def place(self, name: str) -> str:
        (self.folder / "data").mkdir(parents=True, exist_ok=True)
        return f"data/{name}"


def as_amount(text: Optional[str]) -> Any:
    try:
        return None if text is None else float(text)
    except ValueError:
        return text
