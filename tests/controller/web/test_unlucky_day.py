import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.controller.web.unlucky_day import SEEN, UnluckyDay


def run_days(days, steps):
    chosen = settings(
        max_examples=days,
        stateful_step_count=steps,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(UnluckyDay, settings=chosen)


@pytest.mark.long
def test_every_signed_point_is_true_or_flagged_and_no_number_vanishes():
    run_days(3, 15)
    assert SEEN["true"] > 0
