"""Pieces side by side on their bearings at the erection date: what will be out of tolerance, and what would help."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from core import clock
from core.checks import Check
from core.people.models import Plant
from core.units import Measure, System, parse, show
from design.engine import Family
from plant.casts.models import GIVEN_UP, Piece, Stage
from qc.camber import checks
from qc.camber.calc import Stay
from qc.camber.forecast import CastForecast, Forecast, Prediction, noon
from qc.camber.models import Span
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose

_STEPS = {System.US: parse("6 in", Measure.SPAN), System.SI: parse("0.1 m", Measure.SPAN)}
_FURTHEST = 0.2
"""Of the length. Further in, the ends droop more than midspan does."""
_CLEAR = 0.125
"""How far inside the limits a move aims, where there is room."""


@dataclass
class Seat:
    """One piece at the erection date."""

    forecast: Forecast
    day: date
    hours: float
    prediction: Prediction
    checks: list[Check]
    gaps: list["Gap"] = field(default_factory=list)
    advice: str = ""
    move_to: float | None = None

    @property
    def piece(self) -> Piece:
        return self.forecast.piece

    @property
    def limits(self) -> tuple[float, float]:
        lows, highs = (
            [end for one in self.checks if (end := getattr(one, side)) is not None] for side in ("low", "high")
        )
        return max(lows, default=-math.inf), min(highs, default=math.inf)

    @property
    def failed(self) -> bool:
        return any(check.failed for check in self.checks)

    @property
    def at_risk(self) -> bool:
        """The forecast is inside its limits, but its band is not."""
        (low, high), learned, band = self.limits, self.prediction.learned, self.prediction.band
        return not self.failed and not low + band <= learned <= high - band


@dataclass(frozen=True, eq=False)
class Gap:
    left: Seat
    right: Seat
    designed: float
    """How much higher the left one is meant to be. It is zero between pieces of one mark."""
    check: Check


@dataclass(frozen=True)
class Erection:
    seats: list[Seat]
    gaps: list[Gap]
    rejected: list[Piece]

    @property
    def checks(self) -> list[Check]:
        return [*(check for seat in self.seats for check in seat.checks), *(gap.check for gap in self.gaps)]

    @property
    def warning(self) -> str:
        failed = [check.label for check in self.checks if check.failed]
        words = [f"Forecast out of tolerance: {'; '.join(failed)}."] if failed else []
        return " ".join([*words, *(f"{piece} is {piece.stage}, and needs replacing." for piece in self.rejected)])


def of_span(span: Span) -> Erection:
    pieces = span.in_order()
    casts = {piece.cast_id: CastForecast(piece.cast) for piece in pieces}
    places = [
        None if piece.stage in GIVEN_UP else _seat(casts[piece.cast_id].of(piece), span.erection_date, span)
        for piece in pieces
    ]
    seats = [seat for seat in places if seat]
    gaps = [gap for left, right in pairwise(places) if left and right and (gap := _gap(left, right, span))]
    for gap in gaps:
        gap.left.gaps.append(gap)
        gap.right.gaps.append(gap)
    for seat in seats:
        _advise(seat)
    return Erection(seats, gaps, [piece for piece in pieces if piece.stage in GIVEN_UP])


def alone(forecast: Forecast, span: Span | None) -> Seat:
    """One piece, without regard to its neighbours. With no span, it is taken to be erected at the usual age."""
    plant, age = Plant.current(), timedelta(hours=forecast.cast.spec.number("storage.erection_age"))
    day = span.erection_date if span else max(plant.day(forecast.cast.released + age), plant.day())
    seat = _seat(forecast, day, span)
    if span is None:
        _advise(seat)
    return seat


def _seat(forecast: Forecast, day: date, span: Span | None) -> Seat:
    hours = forecast.hours(noon(day))
    prediction = forecast.at(hours, forecast.piece.design.bearing)
    return Seat(forecast, day, hours, prediction, list(_limits(forecast, prediction, span)))


def _limits(forecast: Forecast, prediction: Prediction, span: Span | None) -> Iterator[Check]:
    piece, spec, planned = forecast.piece, forecast.cast.spec, span.plan_camber if span else None
    design = piece.design

    def judged(key: str, label: str, target: float, below: float | None, above: float, rule: str) -> Check:
        source = "The design gives" if planned is None else "The plans give"
        note = f"{source} {show(target, Measure.LENGTH, piece.job.system)}."
        ends = (None if below is None else target - below, target + above)
        key, label = f"erection.{key}.{piece.pk}", f"{piece}, {label}"
        return Check.within(key, label, prediction.learned, *ends, Measure.LENGTH, clause=spec.clause(rule), note=note)

    if margin := checks.allowed(piece, "camber"):
        target = prediction.designed if planned is None else planned
        yield judged("camber", "camber", target, *margin, checks.rule(piece, "camber"))
    age, short = spec.optional("camber.plan_age"), spec.optional("camber.short_girder") or 0
    rule = f"camber.over_plan_{'short' if design.length <= short + 1e-6 else 'long'}"
    over, slab = spec.optional(rule), design.section.family == Family.GIRDER and not (span and span.own_deck)
    if slab and age is not None and over is not None:
        target = forecast.designed.parts(age, design.bearing).total if planned is None else planned
        yield judged("over", f"camber over that planned for {age / 24:g} days", target, None, over, rule)


def _gap(left: Seat, right: Seat, span: Span) -> Gap | None:
    pieces, spec = (left.piece, right.piece), span.job.profile
    item = (
        "deck_neighbours"
        if span.own_deck and all(checks.allowed(one, "deck_neighbours") for one in pieces)
        else "neighbours"
    )
    limits = [(margin[1], checks.rule(one, item)) for one in pieces if (margin := checks.allowed(one, item))]
    if not limits:
        return None
    designed = 0.0
    if not span.own_deck and span.plan_camber is None:
        age = spec.number("storage.erection_age")
        first, second = (one.forecast.designed.parts(age, one.piece.design.bearing).total for one in (left, right))
        designed = first - second
    limit, rule = min(limits)
    apart = abs(left.prediction.learned - right.prediction.learned - designed)
    note = (
        f"Beyond the {show(abs(designed), Measure.LENGTH, span.job.system)} between their designs." if designed else ""
    )
    key, label = f"erection.between.{left.piece.pk}.{right.piece.pk}", f"Between {left.piece} and {right.piece}"
    check = Check.at_most(key, label, apart, limit, Measure.LENGTH, clause=spec.clause(rule), note=note)
    return Gap(left, right, designed, check)


def _window(seat: Seat) -> tuple[float, float]:
    """Inside its own limits, and near enough to its neighbours, or as near as its own limits let it be."""
    own_low, own_high = low, high = seat.limits
    for gap in seat.gaps:
        other, sign = (gap.right, 1) if gap.left is seat else (gap.left, -1)
        # A neighbour that is out itself is the one to be moved.
        if not other.failed:
            level, limit = other.prediction.learned + sign * gap.designed, gap.check.high or 0
            low, high = max(low, level - limit), min(high, level + limit)
    return (low, high) if low <= high else (own_low, own_high)


def _advise(seat: Seat) -> None:
    forecast, piece = seat.forecast, seat.piece
    (low, high), learned, now = _window(seat), seat.prediction.learned, forecast.hours(clock.now())
    if low <= learned <= high or piece.stage == Stage.SHIPPED or now >= seat.hours:
        return
    system, clear = piece.job.system, min(_CLEAR, (high - low) / 2)
    step = _STEPS[system] * (1 if learned < low else -1)
    strength = _strength(forecast)
    best = None
    place = (math.floor if step > 0 else math.ceil)(round(forecast.dunnage / abs(step), 6)) * abs(step)
    while -1e-6 < (place := round(place + step, 6)) <= _FURTHEST * piece.design.length:
        if step > 0 and not forecast.built.bears(place, now, strength):
            break
        camber = forecast.learned(seat.hours, piece.design.bearing, Stay(now, place))[0]
        passed = camber > high if step > 0 else camber < low
        if passed and best:
            break
        best = place, camber
        if passed or low + clear <= camber <= high - clear:
            break
    way = "low" if step > 0 else "high"
    if best is None:
        why = (
            "stresses allow it no further in" if step > 0 else "it is at the ends already, and moving it in adds camber"
        )
        seat.advice = f"{piece} will be too {way}. Moving its dunnage cannot help: {why}."
        return
    where, gives = show(best[0], Measure.SPAN, system), show(best[1], Measure.LENGTH, system)
    if low <= best[1] <= high:
        seat.move_to = best[0]
        seat.advice = f"{piece} will be too {way}. Dunnage {where} from each end, from now on, brings it to {gives}."
    else:
        seat.advice = f"{piece} will be too {way}. No dunnage position is enough: {where} from each end gives {gives}."


def _strength(forecast: Forecast) -> float:
    test = cylinders.latest(forecast.cast.cast, Purpose.DESIGN)
    return test.strength if test else forecast.built.prestress.strength
