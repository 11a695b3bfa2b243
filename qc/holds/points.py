"""A hold point: its checks, the dispositions that cover them, and whether it can be signed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from django.urls import reverse

from core import clock
from core.checks import Check
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.roles import Role
from plant.casts.memo import Heads, heads_of, remembered
from plant.casts.models import GIVEN_UP, Cast, Hold, Piece
from qc.holds import ticket
from qc.holds.advice import advice
from qc.holds.evidence import pre_pour, release, shipping
from qc.holds.evidence.need import Need
from qc.holds.models import SignOff
from qc.nonconformance.models import NonConformance, State

T = TypeVar("T")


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
        return bool(self.lines) and not self.lacking

    @property
    def lacking(self) -> list[Line]:
        return [line for line in self.lines if not line.holds]

    @property
    def passed(self) -> bool:
        """With no need of a disposition."""
        return self.holds and all(line.check.passed for line in self.lines)

    @property
    def advice(self) -> tuple[str, tuple[Role, ...]]:
        return advice(self.title, self.lacking[0].check.id if self.lacking else "")


@dataclass(frozen=True)
class Glance:
    """Where a hold point stands, for lists. Nothing is ever signed on it."""

    state: str
    """flagged, signed, ready, waiting, held, rejected or cancelled."""
    held_by: NonConformance | None = None
    waits_for: Part | None = None


class HoldPoint:
    """Once signed, it shows the frozen copy and works nothing out again."""

    def __init__(self, hold: Hold, subject: Cast | Piece, heads: Heads | None = None) -> None:
        """A page that glances at many hold points reads the ledger's `heads` once for all."""
        self.hold, self._heads = hold, heads
        self.cast = subject.cast if isinstance(subject, Piece) else subject
        self.piece = subject if isinstance(subject, Piece) and hold == Hold.SHIPPING else None
        self._worked: list[tuple[Need, Part]] = []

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
    def _of_cast(self) -> list[NonConformance]:
        return list(NonConformance.objects.filter(cast=self.cast).prefetch_related("pieces").order_by("pk"))

    @cached_property
    def nonconformances(self) -> list[NonConformance]:
        """All that were ever raised on these pieces."""
        return [one for one in self._of_cast if set(one.pieces.all()) & set(self.pieces)]

    @cached_property
    def open_nonconformances(self) -> list[NonConformance]:
        """Those that stop these pieces here or earlier."""
        reach = Hold.values[: Hold.values.index(self.hold) + 1]
        return [one for one in self.nonconformances if one.status != State.CLOSED and one.stops in reach]

    @property
    def flagged(self) -> bool:
        """Signed, but called into question since: it could not have been signed with any of them open."""
        return self.signed and bool(self.open_nonconformances)

    @property
    def settled_since(self) -> list[NonConformance]:
        """Those that called the signature into question, and are now closed."""
        known = self.signature.frozen["nonconformances"] if self.signature else None
        closed = [one for one in self._of_cast if one.status == State.CLOSED and one.stops == self.hold]
        mine = [one for one in closed if self.piece is None or self.piece in one.pieces.all()]
        return [] if known is None else [one for one in mine if one.pk > max(known, default=0)]

    @cached_property
    def _unworked(self) -> Iterator[Need]:
        if self.piece:
            yield from shipping.needs(self.piece, self.nonconformances)
        else:
            yield from pre_pour.needs(self.cast) if self.hold == Hold.PRE_POUR else release.needs(self.cast)
        yield self._nothing_open()

    def _nothing_open(self) -> Need:
        waiting = self.open_nonconformances
        note = "; ".join(f"{one}: {one.title}" for one in waiting)
        checks = [Check.that("nonconformances", "No non-conformance is open", not waiting, note=note)]
        url = waiting[0].get_absolute_url() if waiting else self.cast.job.get_absolute_url()
        if self.subject.stage in GIVEN_UP:
            checks.append(Check.that("alive", "Not rejected or cancelled", False, note=f"It is {self.subject.stage}."))
        return Need("Non-conformances", url, checks, firm=True)

    def _each(self) -> Iterator[tuple[Need, Part]]:
        """Each part is worked out once, and only when it is asked for."""
        yield from list(self._worked)
        try:
            for need in self._unworked:
                url = need.url or (reverse("piece-as-built", args=[self.pieces[0].pk]) if self.pieces else self.url)
                self._worked.append((need, Part(need.title, url, [self._line(one, need.firm) for one in need.checks])))
                yield self._worked[-1]
        except Exception:
            # A generator that has raised would next seem to have nothing more to ask for.
            del self._unworked
            self._worked = []
            raise

    @property
    def needs(self) -> list[Need]:
        return [need for need, _ in self._each()]

    @cached_property
    def parts(self) -> list[Part]:
        if self.signature is None:
            return [part for _, part in self._each()]
        known = {one.pk: one for one in self._of_cast}

        def thaw(line: dict[str, Any]) -> Line:
            return Line(Check.from_json(line), tuple(known[pk] for pk in line["covered_by"] if pk in known))

        return [
            Part(part["title"], "", [thaw(one) for one in part["checks"]]) for part in self.signature.frozen["parts"]
        ]

    def _line(self, check: Check, firm: bool) -> Line:
        if check.passed or firm:
            return Line(check, firm=firm)
        about = [one for one in self.nonconformances if one.names(check)]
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
        parts = (part for part in self.waiting if part.title not in shipping.OF_THE_TRUCK)
        return not self.signed and [line.check.id for part in parts for line in part.lacking] == [shipping.STAMP]

    @cached_property
    def glance(self) -> Glance:
        return self._for_show("glance", self._glance)

    @cached_property
    def outstanding(self) -> list[str]:
        """The titles of the parts that are lacking. Like a glance, it is only for show."""
        return self._for_show("outstanding", lambda: [part.title for part in self.waiting])

    def _for_show(self, name: str, work: Callable[[], T]) -> T:
        """Kept while the records stand still. Time alone can change it too, and a cure's the soonest."""
        kept = 300 if self.hold == Hold.RELEASE and self.cast.poured_at else 1800
        key = (name, self.hold, clock.now().timestamp() // kept)
        return remembered(key, self.subject, work, for_show=self._heads or heads_of([self.subject]))

    def _glance(self) -> Glance:
        held_by = next(iter(self.open_nonconformances), None)
        if self.subject.stage in GIVEN_UP and (self.piece or not self.signed):
            return Glance(self.subject.stage, held_by, Part("Non-conformances", self.url, []))
        if self.signed:
            return Glance("flagged" if held_by else "signed", held_by)
        if held_by:
            return Glance("held", held_by)
        first = next((part for _, part in self._each() if not part.holds), None)
        return Glance("waiting" if first else "ready", waits_for=first)

    def to_sign(self) -> dict[str, Any]:
        if self.signature:
            return self.signature.frozen
        records: list[Recorded] = [one for need in self.needs for one in need.evidence if one is not None]
        return {
            "hold": self.hold,
            "pieces": [piece.content() for piece in self.pieces],
            "parts": [{"title": part.title, "checks": [line_json(one) for one in part.lines]} for part in self.parts],
            "evidence": [{"kind": one._meta.label_lower, **_frozen(one)} for one in records],
            "nonconformances": [one.pk for one in (self.nonconformances if self.piece else self._of_cast)],
            "specification": self.cast.job.profile.as_json(),
            **({"ticket": ticket.figures(self.piece)} if self.piece and self.can_sign else {}),
        }


def line_json(line: Line) -> dict[str, Any]:
    return {**line.check.as_json(), "covered_by": [one.pk for one in line.covered_by]}


def _frozen(record: Recorded) -> dict[str, Any]:
    # An earlier signature holds its own copy, which its digest pins.
    return {name: value for name, value in record.content().items() if name != "frozen_text"}


def of_piece(piece: Piece) -> list[HoldPoint]:
    heads = heads_of([piece])
    return [HoldPoint(hold, piece, heads) for hold in Hold]
