"""numpy's long double: eleven bits more than a double on x86, and none on some other systems."""

import numpy as np

from fastimpl._types import Array

LONG = np.longdouble
LONG_PI = 4 * np.arctan(LONG(1))


def long(values: Array) -> Array:
    """The same numbers in long double."""
    return values.astype(np.result_type(values, LONG))
