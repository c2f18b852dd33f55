"""What the two finite-element reports share. Their results are constants that an analysis stored, not formulas."""
