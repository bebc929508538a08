"""Siting's algorithms for QGIS Processing. They write a problem file and run the siting program, which alone knows the models."""

from .provider import Plugin


def classFactory(_interface: object) -> Plugin:
    return Plugin()
