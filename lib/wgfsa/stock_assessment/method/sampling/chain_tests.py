"""The single-chain tests that the annex names: Geweke (1992), and Heidelberger & Welch (1983)."""

import numpy as np
from scipy.linalg import solve_toeplitz
from scipy.special import gammaln, kve

from wgfsa.stock_assessment.method.model.arrays import Array

LEVEL = 0.05
_HALF_WIDTH = 0.1


def autocovariance(chain: Array, lags: int) -> Array:
    """At lags 0 to `lags`."""
    centred = chain - chain.mean()
    products = [centred[lag:] @ centred[: len(chain) - lag] for lag in range(lags + 1)]
    return np.array(products) / len(chain)


def long_run_variance(chain: Array) -> float:
    """The spectral density at zero, from the autoregression that has the least AIC.

    The Yule-Walker equations give each order's weights φ and its noise σ². The density is then
    σ² / (1 − Σφ)², and the mean of n draws has that variance over n.
    """
    longest = min(int(10 * np.log10(len(chain))), len(chain) // 4)
    covariance = autocovariance(chain, longest)
    if np.ptp(chain) == 0:
        return np.nan
    fits = [(len(chain) * np.log(covariance[0]), covariance[0])]
    for order in range(1, longest + 1):
        weights = solve_toeplitz(covariance[:order], covariance[1 : order + 1])
        noise = covariance[0] - weights @ covariance[1 : order + 1]
        fits.append((len(chain) * np.log(noise) + 2 * order, noise / (1 - weights.sum()) ** 2))
    return float(min(fits)[1])


def geweke(chain: Array) -> float:
    """The z-score of the difference between the means of the first tenth and the last half."""
    early, late = chain[: len(chain) // 10], chain[len(chain) // 2 :]
    variance = sum(long_run_variance(part) / len(part) for part in (early, late))
    return float((early.mean() - late.mean()) / np.sqrt(variance))


def cramer_von_mises(statistic: float) -> float:
    """The limiting distribution function of the statistic, x. With u = (4k + 1)² / 16x, it is

    Σ_k Γ(k + 1/2) / k! × √(4k + 1) exp(−u) K_1/4(u) / (π^(3/2) √x).
    """
    if not statistic < 10:
        return 1.0
    k = np.arange(30)
    u = (4 * k + 1) ** 2 / (16 * statistic)
    weights = np.exp(gammaln(k + 0.5) - gammaln(k + 1) - 2 * u) * np.sqrt(4 * k + 1)
    return float((weights * kve(0.25, u)).sum() / (np.pi**1.5 * np.sqrt(statistic)))


def heidelberger_welch(chain: Array) -> tuple[bool, bool]:
    """Whether the chain is stationary once up to half is dropped, and its mean precise to 10%.

    If n draws are stationary, the running sum B of their deviations from their mean is a Brownian
    bridge, and Σ B² / (n² × the long-run variance) is a Cramér-von Mises statistic.
    """
    variance = long_run_variance(chain[len(chain) // 2 :])
    for tenths in range(6):
        rest = chain[len(chain) * tenths // 10 :]
        bridge = np.cumsum(rest - rest.mean())
        if cramer_von_mises(bridge @ bridge / (len(rest) ** 2 * variance)) < 1 - LEVEL:
            half_width = 1.96 * np.sqrt(long_run_variance(rest) / len(rest))
            return True, bool(half_width <= _HALF_WIDTH * abs(rest.mean()))
    return False, False
