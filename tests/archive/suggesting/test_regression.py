import random

import pytest

from vocab_tool.archive.suggesting.regression import Row, calibrated, fit, probability


@pytest.mark.parametrize("prior", [[0, 0, 0], [9, -9, 9]])
def test_the_weights_that_made_the_rows_are_found_from_any_start(prior):
    rng, true, rows = random.Random(1), [-2, 3, -1], []
    for _ in range(4000):
        values = [(0, 1), (1, rng.random()), (2, rng.randrange(3))]
        rows.append(Row(values, rng.random() < probability(sum(true[i] * x for i, x in values))))
    assert fit(rows, prior, 0.1) == pytest.approx(true, abs=0.25)


def test_a_signal_that_no_row_has_keeps_its_weight_and_a_row_may_count_as_many():
    rows = [Row([(0, 1)], True, 100), Row([(0, 1)], False, 300)]
    first, second = fit(rows, [0, 5], 0.1)
    assert (probability(first), second) == pytest.approx((0.25, 5), abs=0.01)


def test_no_calibration_turns_the_order_round():
    scores = [calibrated(total, [0, 1, -3]) for total in range(-8, 8)]
    assert scores == sorted(set(scores))
