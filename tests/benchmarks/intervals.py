"""95% confidence intervals, for figures measured on small sets."""

import numpy as np
from scipy.stats import binomtest


def share(hits):
    """The share of true values with its Wilson interval, in percent: "96.1% (94.6 to 97.2)"."""
    low, high = binomtest(int(np.sum(hits)), len(hits)).proportion_ci(method="wilson")
    return f"{np.mean(hits):.1%} ({100 * low:.1f} to {100 * high:.1f})"


def ratio_interval(numerators, denominators):
    """The interval of sum(numerators) / sum(denominators), by a bootstrap over the items.

    The two lists hold one number for each item, so two systems on the same items are paired.
    """
    pairs, counts = np.unique(
        np.column_stack([numerators, denominators]).astype(float), axis=0, return_counts=True
    )
    drawn = np.random.default_rng(0).multinomial(counts.sum(), counts / counts.sum(), 10000)
    above, below = (drawn @ pairs).T
    return tuple(np.percentile(above[below > 0] / below[below > 0], [2.5, 97.5]))
