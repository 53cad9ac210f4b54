"""Three small numerical tools that several modules need."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import Array


def ratio(top: Array, bottom: Array) -> Array:
    """top / bottom, where nothing over anything is 0 and something over nothing is inf."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(top > 0, top / bottom, 0.0)


def share(top: NDArray[Any], bottom: NDArray[Any]) -> NDArray[Any]:
    """top / bottom, and 0 where bottom is 0, as it is for the beam of an empty seat."""
    return top / np.where(bottom > 0, bottom, np.inf)


def largest(fits: Callable[[float], bool], guess: float) -> float:
    """The largest positive number that fits, where small numbers fit and large ones do not.

    Bisection always returns a number that does fit, which a root finder would not promise.
    """
    low = high = guess
    while low > 0 and not fits(low):
        low, high = low / 2, low
    while fits(high):
        low, high = high, 2 * high
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low
