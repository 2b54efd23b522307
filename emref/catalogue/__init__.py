"""Each formula described once: arguments, units, domain, regimes, source and budget."""
