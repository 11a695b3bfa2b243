"""Random sequences of readings, corrections, recalls, revisions, dispositions and signatures, through the services.

After every step the next hold point is also signed on trial, and rolled back. SEQUENCES=200 makes a long run.
"""

import os
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from datetime import timedelta

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from core.errors import Refused
from core.ledger.signing import Signer
from core.ledger.writing import writing
from core.people.models import Person, Plant
from design.marks import services as marks
from design.rigs.services import save_rig
from plant.casts.models import Cast, Hold
from plant.stressing.checks import approved_sheet
from qc.camber.services import record_camber
from qc.certification.services import ship
from qc.holds import services as holds
from qc.holds import watch
from qc.holds.models import Load, SignOff
from qc.nonconformance import services as nonconformances
from qc.nonconformance.models import NonConformance
from qc.recalls.services import recall
from qc.tensioning.services import record_reading
from qc.tolerances.services import inspect
from tests.helpers import point, words
from tests.qc.holds.books import Books
from tests.qc.holds.conftest import SHORT_GIRDER

NEEDED = {
    "pre-pour": (),
    "release": ("strength.release",),
    "shipping": ("strength.design", "dimension.length", "sweep"),
}
STARTS = ("ready", "ready", "poured", "released", "stressed")
either, which = (True, False), (0, 1)


@pytest.fixture
def design():
    return SHORT_GIRDER


@pytest.fixture
def lines(crew, bed, mark, time):
    """A line of two girders at each starting point."""
    made = {}
    for name in ("ready", "released", "poured", "stressed"):
        cast = made[name] = crew.lay_out(bed, [mark] * 2)
        crew.stress(crew.approve(cast))
        crew.walk_the_line(cast)
        if name != "stressed":
            holds.sign_pre_pour(signer=crew.technician, cast=cast)
            crew.pour(cast)
            time.advance(hours=18)
        if name in ("ready", "released"):
            crew.release(cast)
            for piece in cast.live_pieces():
                crew.read_camber(piece, off=0)
            time.advance(days=10 if name == "ready" else 1)
        if name == "ready":
            time.advance(days=18)
            crew.break_cylinders(cast, "design", 1.15)
            for piece in cast.live_pieces():
                crew.read_camber(piece, off=0)
                crew.inspect(piece)
                crew.plan_load(piece)
            time.advance(days=2)
        if name == "poured":
            time.advance(hours=6)
    return made


STEPS = []


def may(weight=1, when=None, **choices):
    """A step that can be taken, `when` a method says so. Hypothesis's own rules leave a short run mostly idle."""

    def add(step):
        STEPS.extend([(step, when, choices)] * weight)
        return step

    return add


class Days(RuleBasedStateMachine):
    def __init__(self, crew, lines, time, start, visit, counts):
        super().__init__()
        self.undo = transaction.atomic()
        self.undo.__enter__()
        self.crew, self.lines, self.time, self.visit, self.counts = deepcopy(crew), lines, time, visit, counts
        self.by, self.owner = self.crew.technician.person, Signer(Person.objects.get(username="owner"))
        self.books, self.slips, time.moment = None, 0, start

    @initialize(chance=st.randoms(use_true_random=True))
    def begin(self, chance):
        self.chance, start = chance, chance.choice(STARTS)
        note(f"From {start}")
        self.pk = self.lines[start].pk
        self.books = Books(self.cast.job.spec == "wsdot")
        had = {"released": NEEDED["release"] + ("sweep",), "ready": NEEDED["release"] + NEEDED["shipping"]}
        for name in had.get(start, ()):
            self.enter(name, self.cast.live_pieces())
        assert not self.books.read(self.cast)

    @rule()
    def take_a_step(self):
        step, _, choices = self.chance.choice([one for one in STEPS if not one[1] or getattr(self, one[1])()])
        chosen = {name: self.chance.choice(values) for name, values in choices.items()}
        note(f"{step.__name__}({chosen})")
        step(self, **chosen)

    def teardown(self):
        try:
            for piece in self.cast.laid_pieces() if self.books else ():
                page = words(self.visit("owner").get(piece.get_absolute_url()))
                assert all(f"NC-{pk:04}" in page for pk, case in self.books.cases.items() if piece.pk in case.pieces)
        finally:
            transaction.set_rollback(True)
            self.undo.__exit__(None, None, None)

    @property
    def cast(self):
        return Cast.objects.get(pk=self.pk)

    def piece(self, number):
        pieces = self.cast.live_pieces()
        return pieces[number % len(pieces)]

    def alive(self):
        return len(self.books.rejected) < 2

    def poured(self):
        return self.alive() and self.cast.poured_at is not None

    def released(self):
        return self.alive() and self.cast.released_at is not None

    def slip(self):
        """Each bad value is a little different, so no earlier disposition is about that very check."""
        self.slips += 1
        self.counts["faults"] += 1
        return self.slips / 500

    def enter(self, name, pieces):
        self.books.entered |= {(name, piece.pk) for piece in pieces}

    # Readings, good and bad, and their corrections.

    @may(when="alive", strand=range(1, 7), bad=either)
    def correct_a_strand(self, strand, bad):
        cast = self.cast
        old = cast.sheets.get().readings.filter(strand=strand, correction=None).last()
        first = cast.sheets.get().readings.filter(strand=strand).first()
        read = {"gauge": first.gauge, "elongation": first.elongation * (0.9 - self.slip() if bad else 1)}
        record_reading(by=self.by, sheet=approved_sheet(cast), strand=strand, corrects=old, reason="Misread", **read)
        if bad or cast.cleared_at:
            self.books.expect(cast, cast.live_pieces(), "pre-pour")

    @may(when="poured", bad=either, correcting=either)
    def break_cylinders(self, bad, correcting):
        cast = self.cast
        purpose, hold = ("design", "shipping") if cast.released_at else ("release", "release")
        old = cast.strength_tests.filter(correction=None).last() if correcting else None
        if old:
            purpose, hold = old.purpose, "release" if old.purpose == "release" else "shipping"
        change = {"corrects": old, "reason": "Mistyped", "broken_at": old.broken_at} if old else {}
        self.crew.break_cylinders(cast, purpose, 0.6 - self.slip() if bad else 1.15, **change)
        self.enter(f"strength.{purpose}", cast.live_pieces())
        self.books.expect(cast, [one for one in cast.live_pieces() if bad or (old and one.signed_at(hold))], hold)

    @may(when="released", number=which, bad=either, correcting=either)
    def measure_the_length(self, number, bad, correcting):
        piece = self.piece(number)
        old = piece.inspections.filter(correction=None).last() if correcting else None
        length = piece.design.length + (1.5 + self.slip() if bad else 0)
        inspect(by=self.by, piece=piece, length=length, corrects=old, reason="Mistyped")
        self.enter("dimension.length", [piece])
        self.books.expect(self.cast, [piece] if bad or (old and piece.shipped_at) else [], "shipping")

    @may(when="released", number=which, correcting=either)
    def find_it_swept(self, number, correcting):
        piece = self.piece(number)
        old = piece.camber_readings.filter(correction=None).last()
        change = {"corrects": old, "reason": "Misread"} if correcting and old else {}
        record_camber(by=self.by, piece=piece, camber=old.camber if old else 0.0, sweep=2.5 + self.slip(), **change)
        self.enter("sweep", [piece])
        self.books.expect(self.cast, [piece], "shipping")

    # What happens around them.

    @may(when="alive", what=("pack", "jack"))
    def recall(self, what):
        with suppress(Refused):
            since = Plant.current().day() - timedelta(100)
            recall(by=self.crew.engineer.person, suspect=getattr(self.crew, what), reason="Found wrong", since=since)
            self.counts["recalls"] += 1
            self.books.expect(self.cast, self.cast.live_pieces(), "pre-pour")

    @may(when="alive")
    def revise_the_mark(self):
        mark, engineer = self.piece(0).revision.mark, self.crew.engineer
        data = SHORT_GIRDER | {"bearing": f"{6 + self.slip()} in"}
        revision = marks.save_mark(by=engineer.person, job=mark.job, data=data, based_on=mark.latest())
        marks.approve(signer=engineer, revision=revision)
        self.books.wrong |= {(f"design.{mark.pk}", piece.pk) for piece in self.cast.laid_pieces()}

    @may(when="released", soft=either)
    def change_the_rig(self, soft):
        rig, stiffness = self.crew.rig(), 4_000 + self.slip() if soft else 40_500
        save_rig(by=self.crew.manager.person, rig=rig, version=rig.version, roll_stiffness=stiffness)
        rolls = {("as_built.hauling.fs_rollover", piece.pk) for piece in self.cast.laid_pieces()}
        self.books.wrong = self.books.wrong | rolls if soft else self.books.wrong - rolls

    @may(when="alive", number=which, stops=Hold.values)
    def raise_by_hand(self, number, stops):
        pieces = [self.piece(number)]
        nonconformances.raise_by_hand(by=self.by, cast=self.cast, pieces=pieces, title="Looks wrong", stops=stops)
        self.books.expect(self.cast, pieces, stops)

    @may(days=(0, 3, 31))
    def wait(self, days):
        self.time.advance(days=days)
        watch.look_round()

    # Decisions, and the work itself.

    def decide(self, choices):
        for choice in choices:
            if waiting := self.waiting():
                self.move_on(NonConformance.objects.get(pk=waiting[0]), choice)

    @may(3, when="waiting")
    def accept_what_is_open(self):
        self.decide(["accept"] * 4)

    @may(2, when="waiting", last=("repair", "no"))
    def repair_what_is_open(self, last):
        self.decide(["repair"] * (3 if self.books.owner_concurs else 2) + [last])

    @may(when="waiting")
    def reject_the_last_one_raised(self):
        self.move_on(NonConformance.objects.get(pk=self.waiting()[-1]), "reject")

    def waiting(self):
        return [pk for pk, case in self.books.cases.items() if case.state != "closed"]

    def move_on(self, one, choice):
        case, yes = self.books.cases[one.pk], choice != "no"
        self.counts["decisions"] += 1
        if case.state == "open":
            disposition = choice if yes else "repair"
            nonconformances.dispose(
                signer=self.crew.engineer, nonconformance=one, disposition=disposition, grounds="So."
            )
            self.books.decided(one.pk, disposition)
        elif case.state == "submitted":
            nonconformances.concur(signer=self.owner, nonconformance=one, agreed=yes, concurrence="Seen.")
            self.books.carried_out(one.pk) if yes else setattr(case, "state", "open")
        elif case.state == "repair":
            nonconformances.record_repair(by=self.by, nonconformance=one, repair="Done.")
            case.state = "repaired"
        else:
            nonconformances.reinspect(signer=self.crew.technician, nonconformance=one, sound=yes, reinspection="Seen.")
            case.state = "closed" if yes else "open"

    @may(2, number=which, times=(1, 2, 3))
    def get_on_with_it(self, number, times):
        """As someone in a hurry would: supply what lacks, have all else accepted, and sign."""
        for _ in range(times):
            if not self.alive() or (at := self.next_point(number)).signed or at.subject.stage == "rejected":
                return
            if at.hold == "release" and not at.cast.poured_at:
                self.crew.pour(at.cast)
                self.time.advance(hours=18)
            else:
                self.supply(at)
                self.ask_the_engineer(number)
                self.sign(number)
            self.books.read(self.cast)

    def supply(self, at):
        lacking = {line.check.id for line in at.lines if line.check.status == "missing" and not line.holds}
        if "cure.log" in lacking and not at.cast.cure_logs.exists():
            self.crew.cure(at.cast)
        for purpose in ("release", "design"):
            if f"strength.{purpose}" in lacking:
                self.crew.break_cylinders(at.cast, purpose, 1.15)
                self.enter(f"strength.{purpose}", at.cast.live_pieces())
        if "dimension.depth" in lacking:
            self.crew.inspect(at.piece)
            self.enter("dimension.length", at.pieces)
        if "sweep" in lacking:
            self.crew.read_camber(at.piece, off=0)
            self.enter("sweep", at.pieces)
        if at.piece and not Load.objects.filter(piece=at.piece).exists():
            self.crew.plan_load(at.piece)

    def ask_the_engineer(self, number):
        at = self.next_point(number)
        for line in [one for one in at.lines if not (one.holds or one.firm or one.raised_as)][:3]:
            holds.refer(by=self.by, subject=at.subject, hold=at.hold, check=line.check.id, description="Please")
        self.books.read(self.cast)
        self.decide(["accept"] * 3)

    def next_point(self, number):
        cast = self.cast
        if cast.released_at:
            return point("shipping", cast.laid_pieces()[number])
        return point("release" if cast.cleared_at else "pre-pour", cast)

    def stamp(self, at):
        if at.piece and self.books.owner_concurs:
            with suppress(Refused):
                holds.stamp(signer=self.owner, piece=at.piece)

    @may()
    def get_the_first_piece_on(self):
        self.get_on_with_it(0, 2)

    @may(number=which)
    def sign(self, number):
        at, signer = self.next_point(number), self.crew.technician
        self.stamp(at)
        with suppress(Refused):
            if at.piece:
                ship(signer=signer, piece=at.piece)
                self.books.shipped.add(at.piece.pk)
            else:
                (holds.sign_release if at.hold == "release" else holds.sign_pre_pour)(signer=signer, cast=at.cast)
            self.audit(SignOff.objects.get(hold=at.hold, cast=at.cast, piece=at.piece))

    def audit(self, signed):
        self.books.audit(signed, NEEDED[signed.hold])
        covered = any(check["covered_by"] for part in signed.signature.frozen["parts"] for check in part["checks"])
        self.counts.update([str(signed.hold), *["by disposition"] * covered])

    @invariant()
    def nothing_wrong_can_be_signed(self):
        self.books.hold_true(self.cast)
        self.counts["steps"] += 1
        with writing():
            self.stamp(self.next_point(0))
            try:
                self.audit(holds.sign_off(self.crew.technician, self.next_point(0), ""))
            except Refused:
                self.counts["refused"] += 1
            transaction.set_rollback(True)


@pytest.mark.parametrize("spec", ["pci-bdm", "wsdot"])
def test_no_sequence_gets_a_wrong_piece_through(crew, lines, time, visit, spec):
    counts, start = Counter(), time.moment
    run_state_machine_as_test(
        seed(spec)(lambda: Days(crew, lines, time, start, visit, counts)),
        settings=settings(
            max_examples=int(os.environ.get("SEQUENCES", 4)),
            stateful_step_count=12,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
    print(dict(counts))
    # A run that never signs, or is never refused, would show nothing.
    assert counts["refused"] and counts["decisions"] and sum(counts[hold] for hold in Hold.values)
