"""A hold point: its checks, the dispositions that cover them, and whether it can be signed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.urls import reverse

from core.checks import Check
from core.ledger.models import Signature
from core.ledger.records import Recorded
from plant.casts.models import GIVEN_UP, Cast, Hold, Piece
from qc.holds.evidence import pre_pour, release, shipping
from qc.holds.evidence.need import Need
from qc.holds.models import SignOff
from qc.nonconformance.models import NonConformance, State


@dataclass(frozen=True)
class Line:
    check: Check
    covered_by: tuple[NonConformance, ...] = ()
    raised_as: NonConformance | None = None
    firm: bool = False

    @property
    def holds(self) -> bool:
        return self.check.passed or bool(self.covered_by)


@dataclass(frozen=True)
class Part:
    title: str
    url: str
    lines: list[Line]

    @property
    def holds(self) -> bool:
        return bool(self.lines) and all(line.holds for line in self.lines)


class HoldPoint:
    """Once signed, it shows the frozen copy and works nothing out again."""

    def __init__(self, hold: Hold, subject: Cast | Piece) -> None:
        self.hold = hold
        self.cast = subject.cast if isinstance(subject, Piece) else subject
        self.piece = subject if isinstance(subject, Piece) and hold == Hold.SHIPPING else None

    @property
    def subject(self) -> Cast | Piece:
        return self.piece or self.cast

    @property
    def url(self) -> str:
        return SignOff(hold=self.hold, cast=self.cast, piece=self.piece).get_absolute_url()

    @cached_property
    def pieces(self) -> list[Piece]:
        return [self.piece] if self.piece else self.cast.live_pieces()

    @cached_property
    def signature(self) -> Signature | None:
        found = SignOff.objects.filter(hold=self.hold, cast=self.cast, piece=self.piece).select_related("signature")
        return found[0].signature if found else None

    @property
    def signed(self) -> bool:
        return self.signature is not None

    @cached_property
    def _nonconformances(self) -> list[NonConformance]:
        return list(self.cast.nonconformances.prefetch_related("pieces").order_by("pk"))

    @cached_property
    def open_nonconformances(self) -> list[NonConformance]:
        """Those that stop these pieces here or earlier."""
        reach = Hold.values[: Hold.values.index(self.hold) + 1]
        return [
            one
            for one in self._nonconformances
            if one.status != State.CLOSED and one.stops in reach and set(one.pieces.all()) & set(self.pieces)
        ]

    @property
    def flagged(self) -> bool:
        """Signed, but called into question since."""
        return self.signed and any(one.stops == self.hold for one in self.open_nonconformances)

    @cached_property
    def needs(self) -> list[Need]:
        if self.piece:
            needs = shipping.needs(self.piece)
        else:
            needs = pre_pour.needs(self.cast) if self.hold == Hold.PRE_POUR else release.needs(self.cast)
        waiting = self.open_nonconformances
        note = "; ".join(f"{one}: {one.title}" for one in waiting)
        checks = [Check.that("nonconformances", "No non-conformance is open", not waiting, note=note)]
        url = waiting[0].get_absolute_url() if waiting else reverse("nonconformances")
        if self.subject.stage in GIVEN_UP:
            checks.append(Check.that("alive", "Not rejected or cancelled", False, note=f"It is {self.subject.stage}."))
        return [*needs, Need("Non-conformances", url, checks, firm=True)]

    @cached_property
    def parts(self) -> list[Part]:
        if self.signature is None:
            return [
                Part(need.title, need.url, [self._line(one, need.firm) for one in need.checks]) for need in self.needs
            ]
        known = {one.pk: one for one in self._nonconformances}

        def thaw(line: dict[str, Any]) -> Line:
            return Line(Check.from_json(line), tuple(known[pk] for pk in line["covered_by"] if pk in known))

        return [
            Part(part["title"], "", [thaw(one) for one in part["checks"]]) for part in self.signature.frozen["parts"]
        ]

    def _line(self, check: Check, firm: bool) -> Line:
        if check.passed or firm:
            return Line(check, firm=firm)
        about = [one for one in self._nonconformances if set(one.pieces.all()) & set(self.pieces) and one.names(check)]
        covering = tuple(one for one in about if one.covers(check))
        covered = {piece for one in covering for piece in one.pieces.all()}
        if covering and covered >= set(self.pieces):
            return Line(check, covering)
        return Line(check, raised_as=next((one for one in about if one.status != State.CLOSED), None))

    @property
    def lines(self) -> list[Line]:
        return [line for part in self.parts for line in part.lines]

    @property
    def waiting(self) -> list[Part]:
        return [part for part in self.parts if not part.holds]

    @property
    def can_sign(self) -> bool:
        return not self.signed and not self.waiting

    @property
    def can_stamp(self) -> bool:
        return not self.signed and [line.check.id for line in self.lines if not line.holds] == [shipping.STAMP]

    def to_sign(self) -> dict[str, Any]:
        if self.signature:
            return self.signature.frozen
        records: list[Recorded] = [one for need in self.needs for one in need.evidence if one is not None]
        return {
            "hold": self.hold,
            "pieces": [piece.content() for piece in self.pieces],
            "parts": [{"title": part.title, "checks": [line_json(one) for one in part.lines]} for part in self.parts],
            "evidence": [{"kind": one._meta.label_lower, **_frozen(one)} for one in records],
            "specification": self.cast.job.profile.as_json(),
        }


def line_json(line: Line) -> dict[str, Any]:
    return {**line.check.as_json(), "covered_by": [one.pk for one in line.covered_by]}


def _frozen(record: Recorded) -> dict[str, Any]:
    # An earlier signature holds its own copy, which its digest pins.
    return {name: value for name, value in record.content().items() if name != "frozen_text"}


def of_piece(piece: Piece) -> list[HoldPoint]:
    return [HoldPoint(hold, piece) for hold in Hold]
