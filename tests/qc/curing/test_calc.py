from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from core.checks import PLANT_DEFAULT
from core.errors import BadInput
from design import specs
from qc.curing.calc import maturity, review_cure
from qc.curing.logger import Channel

PLACED = datetime(2026, 3, 17, 14, tzinfo=UTC)
STEAM = {0: 24, 4: 27, 8: 67, 14: 67, 18: 47}


def at(hours):
    return PLACED + timedelta(hours=hours)


def readings(hours, celsius, name="Girder", role="concrete"):
    times = np.datetime64("2026-03-17T14:00") + np.rint(np.array(hours) * 3.6e6).astype("m8[ms]")
    return Channel.of(name, times, celsius, role=role, zone=UTC)


def cure(corners=STEAM, name="Girder", role="concrete", *, plus=0, without=(0, 0)):
    """A reading each ten minutes, on straight lines between the corners."""
    hours = np.arange(min(corners) * 6, max(corners) * 6 + 1) / 6
    hours = hours[(hours <= without[0]) | (hours >= without[1])]
    return readings(hours, np.interp(hours, list(corners), list(corners.values())) + plus, name, role)


def checks(spec, *channels, **options):
    found = review_cure(channels, specs.load(spec), **options).checks
    assert len({check.id for check in found}) == len(found)
    return {check.id.removeprefix("cure."): check for check in found}


def test_maturity_by_hand():
    # Means of 20 and 40 °C for an hour each. exp(5000·(1/293.15 − 1/313.15)) = exp(1.08933) = 2.9723.
    result = maturity(readings([0, 1, 2], [10, 30, 50]))
    assert result.temperature_time_factors.tolist() == [0, 20, 60]
    assert result.equivalent_ages == pytest.approx([0, 1, 3.9723], abs=1e-4)


def test_the_mixs_settings():
    # exp(4000·(1/296.15 − 1/313.15)) = exp(0.73324) = 2.0818.
    result = maturity(readings([0, 1], [40, 40]), datum=-10, activation=4000, reference=23)
    assert (result.temperature_time_factor, result.equivalent_age) == pytest.approx((50, 2.0818), abs=1e-4)


def test_time_below_the_datum_takes_nothing_away():
    assert maturity(readings([0, 1, 2], [-10, -10, 20])).temperature_time_factor == 5


def test_maturity_counts_from_placing_to_the_end():
    result = maturity(readings([0, 1, 2], [10, 30, 50]), placed_at=at(0.5), until=at(1.5))
    assert result.temperature_time_factor == pytest.approx(25 * 0.5 + 35 * 0.5)


@pytest.mark.parametrize(("start", "end", "factor"), [(-5, 9, 60), (3, 9, 0), (-5, -1, 0), (1, 1, 0)])
def test_time_outside_the_log_earns_nothing(start, end, factor):
    result = maturity(readings([0, 1, 2], [10, 30, 50]), placed_at=at(start), until=at(end))
    assert result.temperature_time_factor == factor


def test_a_gap_earns_what_its_colder_end_would():
    channel = readings([0, 0.5, 1, 5, 5.5], [60, 60, 60, 20, 20])
    result = maturity(channel)
    assert result.temperature_time_factor == 60 + 4 * 20 + 10
    assert [(gap.start, gap.end, gap.hours) for gap in result.gaps] == [(at(1), at(5), 4)]
    assert maturity(channel, until=at(2)).temperature_time_factor == 60 + 20


@pytest.mark.parametrize("hours", [[0, 0.1, 0.2, 1.2], [0, 1, 2, 5]])
def test_an_hour_or_three_steps_is_no_gap(hours):
    assert maturity(readings(hours, [20] * 4)).gaps == ()


def test_the_least_mature_concrete_governs():
    channels = [cure(), cure(name="End", plus=-5), cure(name="Air", role="ambient", plus=-20)]
    review = review_cure(channels, None)
    assert review.governing.channel.name == review.governing_by_factor.channel.name == "End"
    assert not review.ok


@pytest.mark.parametrize(
    ("spec", "rise", "peak"),
    [
        ("aashto-lrfd", 22.22, 71.11),
        ("pci-bdm", 44.44, 87.78),
        ("aashto-standard", 22.22, 71.11),
        ("adot", 22.22, 71.11),
        ("caltrans", 22.22, 71.11),
        ("wsdot", 13.89, 79.44),
        ("nebraska", 30, 80),
    ],
)
def test_a_good_noisy_cure_passes_every_profile(spec, rise, peak):
    noise = np.random.default_rng(1).uniform(-0.8, 0.8, 109)
    channels = cure(plus=noise), cure(name="End", plus=-noise), cure({0: 0, 1: 95, 2: 0}, "Steam", "ambient")
    found = checks(spec, *channels, initial_set=4)
    assert [name for name, check in found.items() if not check.passed] == []
    assert (found["rise"].high, found["peak"].high) == pytest.approx((rise, peak), abs=0.01)


def test_a_rule_that_is_not_set_makes_no_check():
    assert list(checks("aashto-lrfd", cure())) == ["coverage", "rise", "peak"]


@pytest.mark.parametrize(
    ("spec", "corners", "rule", "value"),
    [
        ("aashto-lrfd", {0: 24, 4: 24, 5: 54, 18: 54}, "rise", 30),
        ("aashto-lrfd", {0: 24, 9: 72, 18: 50}, "peak", 72),
        ("wsdot", {0: 28, 4: 48, 18: 50}, "preset_max", 38),
        ("wsdot", {0: 24, 9: 70, 10: 50, 18: 50}, "cooling", 20),
        ("wsdot", {0: 24, 9: 15, 18: 50}, "lowest", 15),
        ("nebraska", {0: 12, 1: 9, 18: 50}, "preset_min", 9),
        ("nebraska", {0: 24, 9: 60, 18: 39}, "detensioning", 39),
    ],
)
def test_a_broken_limit_fails_and_names_the_channel(spec, corners, rule, value):
    check = checks(spec, cure(), cure(corners, "Dead end"))[rule]
    assert check.failed
    assert check.value == pytest.approx(value)
    assert check.note.startswith("Dead end")


def test_cooling_is_free_below_the_floor():
    assert checks("wsdot", cure({0: 24, 9: 40, 10: 18, 18: 18}))["cooling"].value == pytest.approx(40 - 37.7778, 1e-3)


def test_what_happens_after_release_does_not_count():
    assert checks("nebraska", cure({0: 24, 9: 60, 18: 24}), until=at(12))["detensioning"].value == pytest.approx(48)


def test_heat_before_initial_set():
    assert checks("aashto-lrfd", cure({0: 24, 1: 24, 4: 32, 18: 60}), initial_set=4)["preset_rise"].passed
    early = checks("aashto-lrfd", cure({0: 24, 2: 24, 6: 64, 18: 64}), initial_set=4)["preset_rise"]
    assert (early.status, early.value) == ("fail", pytest.approx(20))
    assert PLANT_DEFAULT in early.clause


def test_initial_set_ends_nebraskas_preset_but_not_washingtons():
    assert checks("nebraska", cure(), initial_set=6)["preset_max"].value == pytest.approx(47)
    assert checks("wsdot", cure(), initial_set=6)["preset_max"].value == pytest.approx(25.5)


def test_spread_between_sensors_on_different_clocks():
    check = checks("nebraska", cure({0: 50, 3: 50}), readings([0.05, 1.05, 2.05], [45, 34, 45], "End"))["spread"]
    assert (check.status, check.value, check.note) == ("fail", 16, "Girder against End at 2026-03-17 15:03")
    assert checks("nebraska", cure())["spread"].status == "missing"


@pytest.mark.parametrize(("metres", "needed"), [(None, 2), (20, 2), (105, 3), (106, 4)])
def test_sensors_for_the_length_of_bed(metres, needed):
    check = checks("nebraska", cure(), cure(name="End"), bed_length=metres and metres / 0.0254)["sensors"]
    assert (check.value, check.low) == (2, needed)


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"plus": 2}, "pass"),
        ({"plus": 3}, "fail"),
        ({"plus": 4 * (-1) ** np.arange(109)}, "pass"),
        ({"without": (5, 9)}, "missing"),
    ],
)
def test_match_cure(options, status):
    channels = cure(), cure(name="End", plus=-8), cure(name="Mould", role="cylinder", **options)
    assert checks("aashto-lrfd", *channels)["match"].status == status


@pytest.mark.parametrize(
    ("channel", "options", "hours"),
    [
        (cure(), {"placed_at": at(-3)}, 3),
        (cure(), {"until": at(20)}, 2),
        (cure(without=(9, 11)), {}, 2),
        (cure({0: 24, 6: 30}), {}, 12),
        (readings([0, 18], [24, 50]), {}, 18),
        (readings([], []), {}, 18),
    ],
)
def test_a_log_that_does_not_cover_the_cure_fails(channel, options, hours):
    check = checks("aashto-lrfd", cure(name="End"), channel, **options)["coverage"]
    assert (check.status, check.value, check.clause) == ("fail", pytest.approx(hours), PLANT_DEFAULT)


def test_what_the_log_missed_is_missing():
    found = checks("nebraska", cure(), placed_at=at(-1.5), until=at(20))
    assert found["preset_max"].status == found["detensioning"].status == "missing"
    assert checks("aashto-lrfd", readings([0], [20]))["rise"].status == "missing"


@pytest.mark.parametrize("channels", [[], [cure(role="ambient")]])
@pytest.mark.parametrize("spec", specs.names())
def test_no_concrete_channel_passes_nothing(spec, channels):
    assert not any(check.passed for check in checks(spec, *channels, initial_set=3).values())


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"placed_at": at(2), "until": at(1)}, "until"),
        ({"activation": 41_500}, "activation"),
        ({"datum": float("nan")}, "datum"),
        ({"initial_set": 0}, "initial_set"),
    ],
)
def test_impossible_settings_are_refused(options, field):
    with pytest.raises(BadInput) as refused:
        review_cure([cure()], None, **options)
    assert refused.value.field == field


def test_a_log_with_no_zone_cannot_be_set_against_a_real_instant():
    with pytest.raises(BadInput, match="time zone"):
        maturity(replace(cure(), zone=None), placed_at=PLACED)
