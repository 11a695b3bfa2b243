"""The search, against whole checks of the mark at the places and strengths that it names."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

from design import specs
from design.engine import Hauling, Lifting, Measured, find_handling, parse_mark
from tests.design.engine.girders import checked, girders, quick

EXAMPLES = Path(__file__).parents[3] / "examples" / "marks"
RULES_OF_OTHERS = ("hauling.overhang", "lifting.cable_angle")


def example(name, **changes):
    return parse_mark(tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | changes)


def moved(mark, stage, overhang):
    move = getattr(mark, stage) or {"lifting": Lifting, "hauling": Hauling}[stage](overhang=0)
    return replace(
        mark, **{"lifting": None, "hauling": None, stage: replace(move, overhang=overhang, right_overhang=None)}
    )


def passes(mark, stage, overhang):
    checks = getattr(checked(moved(mark, stage, overhang)), stage).checks
    return all(check.passed for check in checks if check.id not in RULES_OF_OTHERS)


def search(mark):
    return find_handling(mark, specs.load(mark.spec))


@settings(quick, max_examples=25)
@given(girders())
def test_a_window_passes_to_its_edges_and_not_an_inch_beyond(data):
    mark = parse_mark(data)
    found = search(mark)
    for stage in ("lifting", "hauling"):
        trials, window = getattr(found, stage).trials, getattr(found, stage).window
        first, last = trials[0].overhang, trials[-1].overhang
        if window is None:
            assert not any(passes(mark, stage, overhang) for overhang in range(int(first), int(last), 7))
            continue
        assert all(passes(mark, stage, overhang) for overhang in (window.low, window.middle, window.high))
        assert not any(passes(mark, stage, x) for x in (window.low - 1, window.high + 1) if first <= x <= last)


@settings(quick, max_examples=25)
@given(girders())
def test_the_strength_that_a_position_needs_passes_and_100_psi_less_does_not(data):
    mark = parse_mark(data)

    def enough(overhang, strength):
        built = replace(mark, measured=Measured(release_strength=strength))
        return checked(moved(built, "lifting", overhang)).release.ok and passes(built, "lifting", overhang)

    lifting = search(mark).lifting
    for trial, strength in list(zip(lifting.trials, lifting.strengths, strict=True))[::3]:
        if strength is None:
            assert not any(enough(trial.overhang, strength) for strength in (6, 9, 12))
        else:
            assert enough(trial.overhang, strength)
            assert strength == 1 or not enough(trial.overhang, strength - 0.1)


@pytest.mark.parametrize("changes", [{}, {"spec": "pci-bdm", "length": "138 ft"}])
def test_the_top_strands_open_a_way_and_two_fewer_do_not(changes):
    mark = example("long-girder", **changes)
    found = search(mark)
    assert found.hauling.window is None and not found.ok
    row = found.remedy.row
    cured = replace(mark, rows=(*mark.rows, row))
    lift, haul = (found.remedy.windows[stage].middle for stage in ("lifting", "hauling"))
    assert checked(replace(cured, lifting=Lifting(overhang=lift), hauling=Hauling(overhang=haul))).ok

    fewer = replace(row, count=row.count - 2, lateral=row.lateral[1:-1])
    short = replace(mark, rows=(*mark.rows, fewer)) if fewer.count else mark
    assert not all(any(passes(short, stage, x) for x in range(12, 330, 2)) for stage in ("lifting", "hauling"))


def test_a_girder_too_long_for_any_remedy_gets_none():
    found = search(example("long-girder", length="200 ft"))
    assert (found.lifting.window, found.hauling.window, found.remedy) == (None, None, None)


def test_a_plain_panel_is_best_lifted_at_0_207_of_its_length():
    lifting = search(example("plain-panel")).lifting
    _, best = min((need, trial.overhang) for need, trial in zip(lifting.strengths, lifting.trials, strict=True) if need)
    assert lifting.window.low < 0.207 * 240 < lifting.window.high and abs(best - 0.207 * 240) < 6
