"""One wall along its stations: its profile, its stretches, and how few lengths and grades will do."""
