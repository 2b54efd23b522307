"""The papers' figures, recomputed. Every module here lists its own in `FIGURES`."""
