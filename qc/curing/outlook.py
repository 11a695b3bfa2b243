"""The morning's question, for one cast: how strong is it, and when should the release cylinders be broken?"""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from core import clock
from core.checks import Check, Status, all_pass, verdict
from core.ledger.writing import writing
from plant.casts.models import Cast, Piece, Stage
from qc.curing import release
from qc.curing.calc import CureReview, Maturity
from qc.curing.checks import channels_of, review, review_of
from qc.curing.curves.checking import curve_for
from qc.curing.forecast import Forecast, forecast
from qc.curing.live.readings import unrecorded
from qc.curing.models import Alert, Curve, Readiness, StandIn
from qc.cylinders import checks as cylinders
from qc.cylinders.models import CoreTest, Purpose, StrengthTest
from qc.cylinders.records import Records


@dataclass(frozen=True)
class Break:
    test: StrengthTest | CoreTest
    status: Status
    late: bool
    """Made after the release, which it therefore does not justify."""

    @property
    def strength(self) -> float:
        return release.strength_of(self.test)


class Outlook:
    """It counts live readings at once, whether they are on record yet or not."""

    def __init__(self, cast: Cast) -> None:
        self.cast = cast
        self.channels = channels_of(cast, live=True)
        self.cure: CureReview | None = review_of(cast, self.channels)
        self.curve: Curve | None = curve_for(cast.mix)
        self.needed = release.needed(cast)

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.cure.checks if self.cure else ()

    @property
    def alerts(self) -> list[Alert]:
        return list(self.cast.cure_alerts.filter(active=True)) if self.cast.stage == Stage.POURED else []

    @property
    def waiting(self) -> int:
        """How many live readings are not on record yet."""
        return sum(len(one.times) for some in unrecorded(self.cast, channels_of(self.cast)).values() for one in some)

    @property
    def stand_in(self) -> StandIn | None:
        return release.stand_in_of(self.cast)

    @cached_property
    def governing(self) -> Maturity | None:
        """The least mature concrete channel, by the curve's own measure."""
        if self.cure is None:
            return None
        by_factor = self.curve is not None and self.curve.basis == "factor"
        return self.cure.governing_by_factor if by_factor else self.cure.governing

    @property
    def read_until(self) -> datetime | None:
        return (
            self.governing.channel.moment(self.governing.times[-1]) if self._has_readings and self.governing else None
        )

    @property
    def _has_readings(self) -> bool:
        return self.governing is not None and len(self.governing.times) > 0

    @cached_property
    def maturity(self) -> float | None:
        return (
            float(self.curve.counted_as.of(self.governing)[-1])
            if self.curve and self.governing and self._has_readings
            else None
        )

    @cached_property
    def estimate(self) -> dict[str, float] | None:
        """None outside the range of the curve's tests."""
        if self.curve is None or self.maturity is None:
            return None
        band = np.maximum(self.curve.fit.band(self.maturity), 0)
        return None if np.isnan(band).any() else dict(zip(("low", "strength", "high"), band.tolist(), strict=True))

    @property
    def past_the_range(self) -> bool:
        return self.curve is not None and self.maturity is not None and self.maturity > self.curve.fit.most

    @cached_property
    def maturity_needed(self) -> float | None:
        return self.curve.fit.needed(self.needed) if self.curve else None

    @cached_property
    def forecast(self) -> Forecast | None:
        if self.cure is None or self.curve is None or self.maturity_needed is None:
            return None
        short = self.cast.stage == Stage.POURED and (self.maturity or 0) < self.maturity_needed
        before = review(self.earlier) if short and self.earlier else None
        earlier = before.governing if before else None
        return forecast(self.cure.concrete, self.curve.counted_as, self.maturity_needed, earlier)

    @cached_property
    def earlier(self) -> Cast | None:
        """The last cast of this mix that was released from this bed."""
        casts = Cast.objects.filter(bed=self.cast.bed_id, mix__name=self.cast.mix.name, released_at__isnull=False)
        return casts.exclude(pk=self.cast.pk).order_by("pour_date").last()

    @property
    def break_at(self) -> datetime | None:
        return self.forecast.at if self.forecast else None

    @cached_property
    def _pieces(self) -> list[Piece]:
        return self.cast.live_pieces() or list(self.cast.pieces.all())

    @cached_property
    def breaks(self) -> list[Break]:
        """Release cylinders and cores, the oldest first."""
        cast, records = self.cast, Records(self.cast)
        tests = StrengthTest.current(cast=cast, purpose=Purpose.RELEASE)
        judged: list[tuple[StrengthTest | CoreTest, list[Check]]] = [
            *((test, cylinders.judged(test, Purpose.RELEASE, self._pieces, records)) for test in tests),
            *((test, cylinders.core_checks(test, records)) for test in cylinders.cores(self._pieces, Purpose.RELEASE)),
        ]
        found = (Break(test, verdict(checks), not test.precedes_release(cast)) for test, checks in judged)
        return sorted(found, key=lambda one: one.test.broken_at)

    @property
    def _strength_shown(self) -> bool:
        test = cylinders.latest(self.cast, Purpose.RELEASE)
        return all_pass(cylinders.strength_checks(test, Purpose.RELEASE, self._pieces))

    @cached_property
    def answer(self) -> str:
        """One word for where the cast stands. A break outranks every estimate."""
        if self.cast.stage != Stage.POURED:
            return "released" if self.cast.released_at else "not_curing"
        if self.breaks and self._strength_shown:
            return "break_passed"
        if self.breaks and not (self.break_at and self.break_at > self.breaks[-1].test.broken_at):
            return "break_failed"
        if not self._has_readings or self.curve is None:
            return "no_curve" if self._has_readings else "no_log"
        if self.forecast is None or self.break_at is None:
            return "curve_too_low" if self.maturity_needed is None else "too_far"
        if self.forecast.reached:
            return "break_now"
        return "log_too_old" if self.break_at < clock.now() else "break_at"


def note_readiness(cast: Cast) -> None:
    """Keep the answer for the home page, which must not work it out."""
    outlook = Outlook(cast) if cast.stage == Stage.POURED and cast.mix.curves.exists() else None
    with writing():
        if outlook and outlook.answer in ("break_at", "break_now"):
            Readiness.objects.update_or_create(
                cast=cast, defaults={"at": outlook.break_at, "reached": outlook.answer == "break_now"}
            )
        else:
            Readiness.objects.filter(cast=cast).delete()
