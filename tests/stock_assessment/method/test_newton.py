"""The search for a minimum, on functions whose minimum is known."""

import numpy as np
import pytest

from wgfsa.stock_assessment.method.fitting import newton


@pytest.mark.parametrize("gain", [0.9e-8, 1.1e-8])
def test_the_result_does_not_turn_on_which_side_of_the_stopping_rule_rounding_falls(gain):
    curvature = 0.01
    start = np.array([3 + np.sqrt(2 * gain / curvature)])

    def shallow(x):
        return 700 + curvature * (x[0] - 3) ** 2 / 2, curvature * (x - 3)

    minimum = newton.polished(shallow, start, np.array([0.0]), np.array([9.0]))
    assert minimum.converged
    assert minimum.point == pytest.approx([3], abs=1e-9)
