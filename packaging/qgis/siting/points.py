"""The dialogs of the models that choose among candidates."""

from typing import Any, Dict, Optional

from qgis.core import QgsProcessing, QgsProcessingParameterBoolean, QgsProcessingParameterEnum

from .form import Form
from .solving import Posing

ADVICE = """

Give lengths a unit, as in 5 km. With roads, a limit on a trip may be a time, as in 20 min. Without them, trips are straight lines.

Cancel keeps the best answer so far. The problem file in the folder can be changed and solved again."""


class OnRoads(Posing):
    def shortHelpString(self) -> str:
        return super().shortHelpString() + ADVICE

    def declare_roads(self) -> None:
        self.add_source("ROADS", "Roads", optional=True, kind=QgsProcessing.TypeVectorLine)
        self.add_field("SPEED_FIELD", "Their speed in km/h, from a field", "ROADS", advanced=True)
        self.add_text("SPEED", "Or one speed for all", advanced=True)
        self.add_field("ONEWAY", "Their one-way field", "ROADS", advanced=True)

    def network(self, form: Form) -> Dict[str, Any]:
        speed, oneway = form.text("SPEED_FIELD"), form.text("ONEWAY")
        roads = form.source("ROADS", speed=speed, oneway=oneway)
        return {"roads": roads, "speed": "speed" if speed else form.amount("SPEED"), "oneway": oneway and "oneway"} if roads else {}


class Serving(OnRoads):
    def declare_places(self) -> None:
        self.add_source("DEMAND", "Demand: the places to serve")
        self.add_field("DEMAND_ID", "Their names", "DEMAND")
        self.add_field("WEIGHT", "Their people, or other weight", "DEMAND")
        self.add_source("CANDIDATES", "Candidates, which may be the same layer")
        self.add_field("CANDIDATE_ID", "Their names", "CANDIDATES")
        self.add_field("EXISTING", "Their existing facilities: 0, or the level", "CANDIDATES")

    def places(self, form: Form, **costs: Optional[str]) -> Dict[str, Any]:
        return {
            "demand": form.source("DEMAND", id=form.text("DEMAND_ID"), weight=form.text("WEIGHT")),
            "candidates": form.source("CANDIDATES", id=form.text("CANDIDATE_ID"), existing=form.text("EXISTING"), **costs),
            "network": self.network(form),
        }


class Cover(Serving):
    """Places facilities so that the most people have one in reach, and proves that no other places do better.

    Give a number of new facilities. Or give a target, for the fewest that reach it, or a budget and costs. With a second level, such
    as hospitals beside clinics, a place counts only if both reach it."""

    title = "Cover the most people"

    def declare(self) -> None:
        self.declare_places()
        self.add_count("COUNT", "New facilities")
        self.add_text("RADIUS", "Their radius, such as 5 km", optional=False)
        self.declare_roads()
        self.add_text("TARGET", "Target in place of a number, such as 95%", advanced=True)
        self.add_text("BUDGET", "Budget", advanced=True)
        self.add_field("COST", "Cost of a facility", "CANDIDATES", advanced=True)
        self.add_count("COUNT2", "New facilities of level 2", advanced=True)
        self.add_text("RADIUS2", "Their radius", advanced=True)
        self.add_text("BASIC_RADIUS2", "Their radius for level 1 service", advanced=True)
        self.add_field("COST2", "Their cost", "CANDIDATES", advanced=True)

    def problem(self, form: Form) -> Dict[str, Any]:
        return {
            **self.places(form, cost=form.text("COST"), level2_cost=form.text("COST2")),
            "target": form.amount("TARGET"),
            "budget": form.amount("BUDGET"),
            "level1": {"count": form.number("COUNT"), "radius": form.amount("RADIUS")},
            "level2": {"count": form.number("COUNT2"), "radius": form.amount("RADIUS2"), "level1_radius": form.amount("BASIC_RADIUS2")},
        }


class Access(Serving):
    """Places facilities so that people's trips to the nearest are shortest, and proves that no other places do better."""

    title = "Make trips shortest"

    def declare(self) -> None:
        self.declare_places()
        self.add_count("COUNT", "New facilities", usual=5)
        self.add(QgsProcessingParameterEnum("MINIMISE", "Make shortest", ["All trips added up", "The longest trip"], defaultValue=0))
        self.add_text("MAX_DISTANCE", "No trip longer than")
        self.declare_roads()
        self.add(QgsProcessingParameterBoolean("CURVE", "Also solve each smaller number", False), advanced=True)

    def problem(self, form: Form) -> Dict[str, Any]:
        return {
            **self.places(form),
            "count": form.number("COUNT"),
            "minimise": form.choice("MINIMISE", "total", "worst"),
            "max_distance": form.amount("MAX_DISTANCE"),
            "curve": form.flag("CURVE") or None,
        }


class Undesirable(OnRoads):
    """Finds every efficient trade-off between the cost of facilities such as landfills and the people that they affect.

    The map shows the cheapest plan. The layers hold all plans, by their field plan, and the report compares them."""

    title = "Trade cost against people affected"

    def declare(self) -> None:
        self.add_source("USERS", "Users: the places whose waste is taken")
        self.add_field("USER_ID", "Their names", "USERS")
        self.add_field("RESIDENTS", "Their residents", "USERS")
        self.add_field("WASTE", "Their waste", "USERS")
        self.add_text("WASTE_PER_RESIDENT", "Or the waste of one resident")
        self.add_source("CANDIDATES", "Candidate sites")
        self.add_field("CANDIDATE_ID", "Their names", "CANDIDATES")
        self.add_field("FIXED_COST", "Their fixed cost", "CANDIDATES", optional=False)
        self.add_field("CAPACITY", "Their capacity", "CANDIDATES")
        self.add_field("EXISTING", "Those that exist: 0 or 1", "CANDIDATES", advanced=True)
        self.add_text("TRANSPORT_COST", "Cost of hauling a unit of waste: per map unit (metre if degrees), or road minute", optional=False)
        self.add_text("IMPACT_RADIUS", "A site affects those nearer than")
        self.add_count("MAX_SITES", "At most this many sites", advanced=True)
        self.add_text("MAX_HAUL", "No haul longer than", advanced=True)
        self.add_text("MIN_SEPARATION", "Sites at least this far apart", advanced=True)
        self.add_text("MAX_COST_INCREASE", "Only one plan, at this much over the least cost, such as 10%", advanced=True)
        self.declare_roads()

    def problem(self, form: Form) -> Dict[str, Any]:
        of_sites = {name: form.text(name.upper()) for name in ("fixed_cost", "capacity", "existing")}
        network = self.network(form)
        amounts = ("waste_per_resident", "transport_cost", "impact_radius", "max_haul", "min_separation", "max_cost_increase")
        return {
            "users": form.source("USERS", id=form.text("USER_ID"), residents=form.text("RESIDENTS"), waste=form.text("WASTE")),
            "candidates": form.source("CANDIDATES", id=form.text("CANDIDATE_ID"), **of_sites),
            **{name: form.amount(name.upper()) for name in amounts},
            "max_sites": form.number("MAX_SITES"),
            # Otherwise a longest haul in kilometres would make the cost one of a metre.
            "network": network and {**network, "measure": "time"},
        }
