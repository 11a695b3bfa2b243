"""Two people at once, each on a connection of their own. With DATABASE_URL set, this runs on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import pytest
from django.db import connection

from core.errors import Refused
from core.ledger.verify import verify
from core.ledger.writing import writing
from plant.casts.models import Piece
from qc.certification.services import ship
from qc.nonconformance.services import raise_by_hand
from qc.tolerances.services import inspect
from tests.helpers import at_once, point


@pytest.fixture
def design(short_girder):
    return short_girder


@pytest.fixture
def cast(crew, bed, mark):
    return crew.lay_out(bed, [mark] * 6)


def overlapping(first, second):
    """`second` starts when `first` has done its work but not committed. Returns what came of `second`."""
    done, commit = Event(), Event()

    def hold_open():
        with writing():
            first()
            done.set()
            commit.wait(60)

    def closing(call):
        try:
            return call()
        except Refused as refusal:
            return refusal
        finally:
            done.set()
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        early = pool.submit(closing, hold_open)
        done.wait(60)
        late = pool.submit(closing, second)
        # Time for it to decide on what it can see, if nothing makes it wait.
        wait([late], timeout=0.75)
        commit.set()
        assert early.result() is None
        return late.result()


def test_signing_beside_a_non_conformance_never_lets_a_piece_through_unflagged(committing, crew, piece):
    pieces, by = piece.cast.live_pieces(), crew.engineer.person
    for other in pieces[1:]:
        crew.read_camber(other)
        crew.inspect(other)
        crew.plan_load(other)

    def signing(one):
        return lambda: ship(signer=crew.technician, piece=Piece.objects.get(pk=one.pk))

    def raising(one):
        return lambda: raise_by_hand(by=by, cast=Piece.objects.get(pk=one.pk).cast, pieces=[one], title="Cracked")

    def correcting(one):
        """To a value that passes: only seeing the signature makes this raise anything."""
        old = one.inspections.get()
        return lambda: inspect(
            by=by, piece=Piece.objects.get(pk=one.pk), length=old.length, corrects=old, reason="Slip"
        )

    assert isinstance(overlapping(raising(pieces[0]), signing(pieces[0])), Refused)
    assert not point("shipping", pieces[0]).signed
    for one, meanwhile in zip(pieces[1:3], (raising, correcting), strict=True):
        overlapping(signing(one), meanwhile(one))
        assert point("shipping", one).flagged
    assert isinstance(overlapping(signing(pieces[3]), signing(pieces[3])), Refused)
    assert pieces[3].certificates.count() == 1

    for one in pieces[4:]:
        shipped, raised = at_once(signing(one), raising(one))
        shipping = point("shipping", one)
        assert shipping.open_nonconformances == [raised]
        assert shipping.flagged if shipping.signed else isinstance(shipped, Refused)
    assert verify().problems == []
