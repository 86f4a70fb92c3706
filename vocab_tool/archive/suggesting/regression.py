"""Logistic regression by Newton's method, on rows of which most values are zero."""

from collections.abc import Sequence
from math import exp, inf, log
from typing import NamedTuple

_MOST_STEPS, _CLOSE_ENOUGH = 40, 0.02
_BEND_AT = -0.5


class Row(NamedTuple):
    """`values` are the numbers of its signals, ascending, each with its value."""

    values: Sequence[tuple[int, float]]
    is_right: bool
    # How many rows it stands for.
    count_as: float = 1


def weighted_sum(values: Sequence[tuple[int, float]], weights: Sequence[float]) -> float:
    return sum([weights[i] * value for i, value in values])


def probability(log_odds: float) -> float:
    return 1 / (1 + exp(min(-log_odds, 500)))


def calibrated(total: float, calibration: Sequence[float]) -> float:
    """The probability for a sum of weighted signals. Signals that agree are partly the same
    evidence, so the line from the sum to the log of the odds has a bend."""
    level, slope, bend = calibration
    above = total - _BEND_AT
    return probability(
        level + slope * total + (max(bend, -0.8 * slope) * above if above > 0 else 0)
    )


def calibration_for(
    rows: Sequence[Row], weights: Sequence[float], prior: Sequence[float], stiffness: float
) -> list[float]:
    sums = []
    for row in rows:
        total = weighted_sum(row.values, weights)
        sums.append(row._replace(values=[(0, 1), (1, total), (2, max(total - _BEND_AT, 0))]))
    return fit(sums, prior, stiffness)


def fit(rows: Sequence[Row], prior: Sequence[float], stiffness: float) -> list[float]:
    """The likeliest weights, if each is expected near its prior: within 1 / sqrt(stiffness)."""
    weights, step, best = list(prior), [0.0] * len(prior), inf
    for _ in range(_MOST_STEPS):
        tried = [weight - change for weight, change in zip(weights, step, strict=True)]
        loss, slope, curvature = _loss(rows, tried, prior, stiffness)
        if loss <= best:
            weights, step, best = tried, _solve(curvature, slope), loss
        else:
            step = [change / 2 for change in step]
        if max(map(abs, step)) < _CLOSE_ENOUGH:
            break
    return weights


def _loss(
    rows: Sequence[Row], weights: Sequence[float], prior: Sequence[float], stiffness: float
) -> tuple[float, list[float], list[list[float]]]:
    """With its first derivatives, and the lower half of its second."""
    size, apart = len(prior), [now - first for now, first in zip(weights, prior, strict=True)]
    loss, slope = stiffness * sum(x * x for x in apart) / 2, [stiffness * x for x in apart]
    curvature = [[stiffness * (i == j) for j in range(size)] for i in range(size)]
    for values, is_right, count in rows:
        expected = probability(weighted_sum(values, weights))
        loss -= count * log(max(expected if is_right else 1 - expected, 1e-300))
        error, spread = (expected - is_right) * count, expected * (1 - expected) * count
        for at, (i, value) in enumerate(values, start=1):
            slope[i] += error * value
            line, factor = curvature[i], spread * value
            for j, other in values[:at]:
                line[j] += factor * other
    return loss, slope, curvature


def _solve(lower: Sequence[Sequence[float]], right: Sequence[float]) -> list[float]:
    """Gauss-Jordan, for the lower half of a matrix that is symmetric and positive definite."""
    size = len(right)
    rows = [[lower[max(i, j)][min(i, j)] for j in range(size)] + [right[i]] for i in range(size)]
    for i in range(size):
        pivot = rows[i] = [value / rows[i][i] for value in rows[i]]
        for k, row in enumerate(rows):
            if k != i:
                rows[k] = [value - row[i] * above for value, above in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]
