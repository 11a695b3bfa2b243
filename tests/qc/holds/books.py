"""The stateful test's own account of what was done, kept apart from the product's, and the promises held to it."""

from dataclasses import dataclass, field

from plant.casts.models import Hold, Piece
from qc.holds.models import SignOff
from qc.nonconformance.models import NonConformance
from tests.helpers import point

ORDER = Hold.values


@dataclass
class Case:
    """A non-conformance, moved on only by the decisions that the test itself made."""

    pieces: set
    stops: str
    findings: list
    state: str = "open"
    disposition: str = ""


@dataclass
class Books:
    owner_concurs: bool
    cases: dict = field(default_factory=dict)
    rejected: set = field(default_factory=set)
    shipped: set = field(default_factory=set)
    entered: set = field(default_factory=set)
    """Pairs of a check's id and a piece's, for each measurement that was ever made."""
    wrong: set = field(default_factory=set)
    """The like pairs for what is wrong now and raises nothing when it is done: a revised design, a softened rig."""

    def read(self, cast):
        """Take in what has been raised, and return the pieces and hold points that the news stops."""
        news = set()
        for one in NonConformance.objects.filter(cast=cast).prefetch_related("pieces"):
            pieces = {piece.pk for piece in one.pieces.all()}
            known = self.cases.get(one.pk)
            if known is None or known.findings != one.findings:
                news |= {(piece, one.stops) for piece in pieces}
            case = self.cases.setdefault(one.pk, Case(pieces, one.stops, []))
            assert one.findings[: len(case.findings)] == case.findings, f"{one} lost a finding"
            assert case.state == "open" or one.findings == case.findings, (
                f"{one} gained a finding after its disposition"
            )
            assert (pieces, one.stops, one.status) == (case.pieces, case.stops, case.state), one
            case.findings = one.findings
        return news

    def expect(self, cast, pieces, hold):
        """Something bad was just entered, and must have been raised on each piece, in time to stop this hold point."""
        news = self.read(cast)
        for piece in pieces:
            assert any((piece.pk, stops) in news for stops in ORDER[: ORDER.index(hold) + 1]), f"{piece}: not raised"

    def decided(self, pk, disposition):
        case = self.cases[pk]
        case.disposition = disposition
        if disposition == "reject":
            self.rejected |= case.pieces
        if self.owner_concurs and disposition != "reject":
            case.state = "submitted"
        else:
            self.carried_out(pk)

    def carried_out(self, pk):
        self.cases[pk].state = "repair" if self.cases[pk].disposition == "repair" else "closed"

    def unsettled(self, pieces, hold):
        return [
            pk
            for pk, case in self.cases.items()
            if case.state != "closed" and case.pieces & pieces and ORDER.index(case.stops) <= ORDER.index(hold)
        ]

    def audit(self, signed, needed):
        """A signature has just been given. `needed` are the ids of checks that it cannot do without."""
        frozen = signed.signature.frozen
        pieces = {piece["id"] for piece in frozen["pieces"]}
        assert pieces and not pieces & self.rejected, "a rejected piece was signed through"
        assert not self.unsettled(pieces, signed.hold), "signed over an open non-conformance"
        earlier = SignOff.objects.filter(cast=signed.cast, piece=None).values_list("hold", flat=True)
        assert set(ORDER[: ORDER.index(signed.hold)]) <= set(earlier), "signed out of order"
        checks = {check["id"]: check for part in frozen["parts"] for check in part["checks"]}
        for check in checks.values():
            if check["status"] != "pass":
                assert all(self.let_through(check, piece) for piece in pieces), f"signed over {check}"
        for piece in pieces:
            for name in needed:
                assert (name, piece) in self.entered or checks[name]["status"] != "pass", f"{name} passed on nothing"
            for name in (name for name, which in self.wrong if which == piece and name in checks):
                assert checks[name]["status"] != "pass", f"{name} passed, and is wrong"

    def let_through(self, check, piece):
        def same(found):
            numbers = (
                found[key] is check[key] or abs(found[key] - check[key]) < 1e-8 for key in ("value", "low", "high")
            )
            return (found["id"], found["status"]) == (check["id"], check["status"]) and all(numbers)

        return any(
            case.state == "closed" and case.disposition != "reject" and piece in case.pieces
            for case in self.cases.values()
            if any(same(finding["check"]) for finding in case.findings)
        )

    def hold_true(self, cast):
        self.read(cast)
        pieces = list(Piece.objects.filter(cast=cast))
        assert {piece.pk for piece in pieces if piece.shipped_at} == self.shipped
        assert {piece.pk for piece in pieces if piece.stage == "rejected"} == self.rejected
        for signed in SignOff.objects.filter(cast=cast).select_related("cast", "piece"):
            mine = {signed.piece_id} if signed.piece_id else {piece.pk for piece in pieces} - self.rejected
            if self.unsettled(mine, signed.hold):
                assert point(signed.hold, signed.piece or signed.cast).flagged, f"{signed.hold} is not flagged"
