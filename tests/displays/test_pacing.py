"""The pacer keeps its rhythm, whatever the main loop and the counter do."""

import asyncio
import time

import pytest

from tlc5916.pacing import Pacer


@pytest.fixture
def steps_at(monkeypatch):
    """Which of these milliseconds a pacer of 100 ms, made at the first, steps at."""

    def steps_at(times):
        now, steps = times[0], []
        monkeypatch.setattr(time, "ticks_ms", lambda: now % 2**30, raising=False)
        pacer = Pacer(lambda: steps.append(now), 0.1)
        for now in times:  # noqa: B007
            pacer.update()
        return steps

    return steps_at


def test_a_late_step_does_not_delay_the_next(steps_at):
    assert steps_at([0, 99, 130, 199, 200]) == [130, 200]


def test_missed_steps_are_not_made_up(steps_at):
    assert steps_at([0, 1050, 1051, 1149, 1150]) == [1050, 1150]


@pytest.mark.parametrize("wrap", [2**29, 2**30])
def test_the_rhythm_holds_when_the_counter_wraps(steps_at, wrap):
    assert steps_at(range(wrap - 150, wrap + 160, 10)) == [wrap - 50, wrap + 50, wrap + 150]


def test_a_step_is_due_after_a_pause_of_days(steps_at):
    assert steps_at([0, 4 * 86_400_000]) == [4 * 86_400_000]


def test_run_ends_when_a_step_returns_false_or_at_stop():
    results = [None, True, False, "never asked for"]
    asyncio.run(Pacer(lambda: results.pop(0), 0.001).run())
    assert results == ["never asked for"]
    stopped = Pacer(results.clear, 0.001)
    stopped.stop()
    asyncio.run(stopped.run())
    assert results
