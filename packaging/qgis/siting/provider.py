"""Puts the algorithms into the Processing toolbox, and the program's path into its options."""

from typing import Optional

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider

from .evaluate import Evaluate
from .points import Access, Cover, Undesirable
from .program import PATH_SETTING
from .site import Site
from .solving import SolveFile


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "siting"

    def name(self) -> str:
        return "Siting"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(self.name(), PATH_SETTING, "The siting program", "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PATH_SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (Site(), Cover(), Access(), Undesirable(), SolveFile(), Evaluate()):
            self.addAlgorithm(algorithm)


class Plugin:
    provider: Optional[Provider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None
