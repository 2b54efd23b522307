"""The entries. Every module here lists its own in `FORMULAS`, and may list `MISPRINTS`."""
