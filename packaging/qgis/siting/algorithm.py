"""What all the algorithms share: their names, and short ways to declare a parameter."""

from typing import Any, Optional

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's own documentation is its help in the dialog."""

    title = ""

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return "\n".join(" ".join(paragraph.split()) for paragraph in (self.__doc__ or "").split("\n\n"))

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def add(self, parameter: Any, advanced: bool = False) -> None:
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.FlagAdvanced)
        self.addParameter(parameter)

    def add_source(self, name: str, label: str, optional: bool = False, kind: int = QgsProcessing.TypeVectorAnyGeometry) -> None:
        self.add(QgsProcessingParameterFeatureSource(name, label, [kind], optional=optional))

    def add_field(self, name: str, label: str, layer: str, advanced: bool = False, optional: bool = True) -> None:
        self.add(QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=optional), advanced)

    def add_count(self, name: str, label: str, usual: Optional[int] = None, advanced: bool = False) -> None:
        self.add(QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Integer, usual, usual is None, 0), advanced)

    def add_text(self, name: str, label: str, advanced: bool = False, optional: bool = True) -> None:
        """Also for amounts, which may have a unit or many decimals."""
        self.add(QgsProcessingParameterString(name, label, optional=optional), advanced)
