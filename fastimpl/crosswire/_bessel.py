"""exp(x)·K_0(x) and exp(x)·K_1(x) for complex x, which neither overflow nor underflow."""

from scipy import special

from fastimpl._types import Array


def scaled_k(order: int, x: Array) -> Array:
    """exp(x)·K(x) of order 0 or 1, for |arg x| ≤ 3π/4."""
    return special.kve(order, x)
