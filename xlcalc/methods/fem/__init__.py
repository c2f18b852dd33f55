"""Plane-strain finite elements for geogrid in clay [kN, m, degrees].

materials, mesh and model describe a problem with numpy alone; elements, system and stepping solve it.
"""
