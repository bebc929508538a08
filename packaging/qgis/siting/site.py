"""The dialog of the site model."""

from typing import Any, Dict, List

from qgis.core import (
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingParameterEnum,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsRasterLayer,
)

from .form import Form
from .solving import Posing


class Site(Posing):
    """Finds the best compact, connected piece of land of a given size, and proves that none is better.

    Each factor scores a cell: a raster by its value, and a vector layer by the distance to it in metres. The scores are weighted and
    added up over the site. The first raster gives the grid.

    Compactness is what you would pay for an outline that is two cell sides shorter. Without it, the outline may be 10% longer than
    the shortest.

    Cancel keeps the best answer so far. The problem file in the folder can be changed and solved again."""

    title = "Find the best site"

    def declare(self) -> None:
        self.add(QgsProcessingParameterMultipleLayers("FACTORS", "Factors", QgsProcessing.TypeMapLayer))
        self.add_text("WEIGHTS", "Their weights, such as 2; 1; 0.5")
        self.add(QgsProcessingParameterEnum("GOAL", "Good land has", ["Low scores", "High scores"], defaultValue=0))
        self.add_text("SIZE", "Size, such as 20 ha, or a number of cells", optional=False)
        self.add_text("COMPACTNESS", "Compactness")
        self.add(QgsProcessingParameterMultipleLayers("AVOID", "Keep away from", QgsProcessing.TypeVectorAnyGeometry, optional=True))
        self.add_text("DISTANCES", "How far from each, such as 300 m; 1.2 km")
        self.add_source("BOUNDARY", "Search only within", optional=True, kind=QgsProcessing.TypeVectorPolygon)
        self.add(QgsProcessingParameterRasterLayer("MASK", "Mask, whose 0 and nodata are closed", optional=True), advanced=True)
        self.add_text("MIN_WIDTH", "Least width, such as 200 m", advanced=True)
        self.add_count("SHORTLIST", "Separate sites to list", advanced=True)
        methods = ["Refuse them", "Nearest cell, for classes", "Bilinear", "Average"]
        self.add(QgsProcessingParameterEnum("RESAMPLE", "Rasters on other grids", methods, defaultValue=0), advanced=True)

    def problem(self, form: Form) -> Dict[str, Any]:
        factors, avoided = form.layers("FACTORS"), form.layers("AVOID")
        names = distinct([layer.name() for layer in factors + avoided])
        files = [form.copy(layer, f"layer{at + 1}") for at, layer in enumerate(factors + avoided)]
        rasters = [file for file, layer in zip(files, factors) if isinstance(layer, QgsRasterLayer)]
        mask, boundary, size = form.raster("MASK"), form.source("BOUNDARY"), form.amount("SIZE")
        if not rasters and not mask:
            raise QgsProcessingException("No raster gives the grid to work on. Add one to the factors, or as the mask.")
        resample = form.choice("RESAMPLE", None, "nearest", "bilinear", "average")
        return {
            "goal": form.choice("GOAL", "min", "max"),
            "mask": mask,
            "grid": {"raster": [*rasters, mask][0], "boundary": boundary} if boundary else [*rasters, mask][0],
            "layers": {
                name: {"raster": file, "resample": resample} if file in rasters else {"distance_to": file}
                for name, file in zip(names, files)
            },
            "exclude": [
                {"layer": name, "at_most": far} for name, far in zip(names[len(factors):], form.amounts("DISTANCES", len(avoided), 0))
            ],
            "site": {
                "area" if isinstance(size, str) else "cells": size,
                "compactness": form.amount("COMPACTNESS"),
                "min_width": form.amount("MIN_WIDTH"),
            },
            "factor": [{"layer": name, "weight": weight} for name, weight in zip(names, form.amounts("WEIGHTS", len(factors), 1))],
            "results": {"count": form.number("SHORTLIST")},
        }


def distinct(names: List[str]) -> List[str]:
    taken: List[str] = []
    for name in names:
        name = name or "layer"
        while name in taken:
            name += "'"
        taken.append(name)
    return taken
