"""Automatic layout: the cheapest reinforcement that passes every check."""
