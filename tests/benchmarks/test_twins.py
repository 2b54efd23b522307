"""Both twins of every catalogued formula. The tests live in the package for `emref bench`."""

from emref.tracking._suite import test_calibration, test_fast, test_reference

__all__ = ["test_calibration", "test_fast", "test_reference"]
