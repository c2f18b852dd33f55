"""External and overall stability: trial wedges, the reinforced block, and slip circles."""
