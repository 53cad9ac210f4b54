"""Small-scale fading: Rayleigh channels, their spatial correlation, and their Gram matrices."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from . import _inputs
from ._inputs import ComplexArray, Seed
from .limits import MAX_ANTENNAS, MAX_ENTRIES, MAX_TAU, MAX_TRIALS, check_size


def complex_normal(shape: int | tuple[int, ...], rng: Seed = None) -> ComplexArray:
    r"""Independent :math:`\mathcal{CN}(0, 1)` samples: each part has variance 1/2.

    Example:
        >>> h = complex_normal((1000, 64), rng=0)
        >>> round(float(np.mean(abs(h) ** 2)), 1)
        1.0
    """
    sizes = [_inputs.whole("shape", n, MAX_ENTRIES, least=0) for n in np.atleast_1d(shape)]
    check_size("the samples", *sizes)
    parts = _inputs.generator(rng).standard_normal((*sizes, 2))
    parts *= np.sqrt(1 / 2)
    return parts.view(complex)[..., 0]


def bartlett_factor(antennas: int, tau: int, trials: int, rng: Seed = None) -> ComplexArray:
    r"""Triangular R for which :math:`\mathbf R^H \mathbf R` is distributed as
    :math:`\mathbf G^H \mathbf G`, where G is M x tau with independent CN(0, 1) entries.

    This is Bartlett's decomposition of a Wishart matrix. Entries above the diagonal are CN(0, 1),
    and :math:`R_{ii}^2` has a gamma distribution of shape M - i, counting from 0. It needs
    M >= tau, and its cost does not depend on M.

    Returns:
        Shape (trials, tau, tau).

    Example:
        >>> R = bartlett_factor(antennas=10**6, tau=2, trials=1, rng=0)[0]
        >>> (abs(R.conj().T @ R) / 10**6).round(1)
        array([[1., 0.],
               [0., 1.]])
    """
    tau, trials = _inputs.whole("tau", tau, MAX_TAU), _inputs.whole("trials", trials, MAX_TRIALS)
    antennas = _inputs.whole("antennas", antennas, MAX_ANTENNAS, least=tau)
    check_size("the factors", trials, tau, tau)
    rng = _inputs.generator(rng)
    factor = np.zeros((trials, tau, tau), dtype=complex)
    for i in range(tau):
        factor[:, i, i] = np.sqrt(rng.standard_gamma(antennas - i, trials))
        factor[:, i, i + 1 :] = complex_normal((trials, tau - i - 1), rng)
    return factor


def local_scattering(antennas: int, angles_deg: ArrayLike, spread_deg: float) -> ComplexArray:
    r"""Spatial correlation at a half-wavelength linear array, with scatterers round each user.

    .. math:: R_{ab} = \mathbb E\, e^{j \pi (b - a) \sin(\varphi + \delta)}, \qquad
              \delta \sim \mathcal N(0, \sigma_\varphi^2)

    The model is that of Björnson, Hoydis and Sanguinetti, *Massive MIMO Networks* (2017).

    Args:
        antennas: The number M at each base station.
        angles_deg: Any shape: each user's direction from broadside, in degrees. For
            :func:`simulate` it is (L, K, L), indexed as the gains are.
        spread_deg: The standard deviation of the angle, from 0 to 180 degrees.

    Returns:
        Shape ``angles_deg.shape + (M, M)``, Hermitian with a unit diagonal.

    Example:
        >>> abs(local_scattering(3, angles_deg=30, spread_deg=10)[0]).round(2)
        array([1.  , 0.9 , 0.64])
    """
    antennas = _inputs.whole("antennas", antennas, MAX_ANTENNAS)
    angles = np.radians(_inputs.real("angles_deg", angles_deg))
    spread = np.radians(float(_inputs.real("spread_deg", spread_deg, ())))
    if not 0 <= spread <= np.pi:
        raise ValueError(f"spread_deg must be from 0 to 180, not {spread_deg:g}")
    check_size("the correlation matrices", angles.size, antennas, antennas)
    # A plain sum over a Gaussian is exact to rounding once its step resolves the fastest phase.
    step = 2 * np.pi / (1.2 * np.pi * antennas * spread + 40)
    deviations = step * np.arange(-int(8 / step), int(8 / step) + 1)
    weights = np.exp(-(deviations**2) / 2)
    correlation = np.empty((*angles.shape, antennas, antennas), dtype=complex)
    for index in np.ndindex(angles.shape):
        phase = np.pi * np.sin(angles[index] + spread * deviations)
        row = np.array([np.exp(1j * lag * phase) @ weights for lag in range(antennas)])
        correlation[index] = toeplitz(row.conj(), row) / row[0].real
    return correlation


def correlation_roots(correlation: ComplexArray) -> ComplexArray:
    """Hermitian square roots of a stack of correlation matrices, which are checked on the way."""
    if not np.isfinite(correlation).all():
        raise ValueError("correlation must be finite, but contains NaN or inf")
    scale = abs(correlation).max(axis=(-2, -1), keepdims=True)
    if (abs(correlation - hermitian(correlation)) > 1e-6 * scale).any():
        raise ValueError("correlation must hold Hermitian matrices")
    values, vectors = np.linalg.eigh(correlation)
    if (values < -1e-6 * values[..., -1:]).any():
        raise ValueError("correlation must hold positive semidefinite matrices")
    return (vectors * np.sqrt(np.maximum(values, 0))[..., None, :]) @ hermitian(vectors)


def hermitian(matrices: ComplexArray) -> ComplexArray:
    """The conjugate transpose of each matrix in a stack."""
    return matrices.conj().swapaxes(-1, -2)


def times(stack: ComplexArray, matrix: ComplexArray) -> ComplexArray:
    """``stack @ matrix`` as one large product, which is far quicker than many tiny ones."""
    product = stack.reshape(-1, stack.shape[-1]) @ matrix
    return product.reshape(*stack.shape[:-1], -1)
