"""How `emref.patterns` samples a pattern, along a cut and over the sphere."""
