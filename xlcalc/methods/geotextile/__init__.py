"""Internal stability of a geotextile wall by the circular-slip method."""

from xlcalc.methods.geotextile.circles import Circle, normal_circle, seismic_circle
from xlcalc.methods.geotextile.internal import InternalCheck, check_internal
from xlcalc.methods.geotextile.wall import Layer, Load, Material, Wall

__all__ = [
    "Circle",
    "InternalCheck",
    "Layer",
    "Load",
    "Material",
    "Wall",
    "check_internal",
    "normal_circle",
    "seismic_circle",
]
