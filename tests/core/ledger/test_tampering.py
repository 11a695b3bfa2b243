"""What someone with the database's password can do to a real job, and how `verify` names it."""

import json
from contextlib import contextmanager

import pytest
from django.db import connection, transaction

from core.errors import Refused
from core.ledger import canonical, rows
from core.ledger.models import Chain, Entry
from core.ledger.verify import verify
from core.people.models import Owner
from core.people.services import save_owner
from design.jobs.services import save_job
from qc.cylinders.models import StrengthTest
from qc.pours.models import Batch
from tests.helpers import without_triggers


@contextmanager
def undone():
    with transaction.atomic():
        connection.check_constraints()
        with without_triggers(connection), connection.cursor() as cursor:
            yield cursor.execute
            connection.check_constraints()
        transaction.set_rollback(True)


def test_each_trick_on_a_job_is_caught_by_name(crew, piece):
    crew.inspect(piece, length=1.5)
    raised, chain = piece.nonconformances.get(), piece.chain_name()
    test = StrengthTest.objects.order_by("pk").first()
    stronger = [one | {"load": one["load"] + 10} for one in test.breaks]
    assert verify().problems == []

    with undone() as sql:  # A changed break.
        sql("UPDATE cylinders_strengthtest SET breaks = %s WHERE id = %s", [json.dumps(stronger), test.pk])
        [problem] = verify().problems
        assert problem.startswith(f"Strength test {test.pk} differs from the ledger in breaks (chain {chain}, entry")

    with undone() as sql:  # A deleted non-conformance.
        sql("DELETE FROM nonconformance_nonconformance_pieces")
        sql("DELETE FROM nonconformance_nonconformance")
        [problem] = verify().problems
        assert problem.startswith(f"Non-conformance {raised.pk} is in the ledger but was deleted")
        assert raised.number in problem

    with undone() as sql:  # An inserted row.
        names = ", ".join(f'"{one.column}"' for one in Batch._meta.concrete_fields if not one.primary_key)
        sql(f"INSERT INTO pours_batch (id, {names}) SELECT 900000, {names} FROM pours_batch LIMIT 1")
        [problem] = verify().problems
        assert problem.startswith("Batch 900000 is not in the ledger: it was inserted.")

    with undone() as sql:  # A link taken away.
        sql("DELETE FROM nonconformance_nonconformance_pieces")
        assert f"Its pieces was [{piece.pk}], and is []." in verify().problems[0]

    head = Chain.objects.get(name=chain)
    with undone() as sql:  # A cut-off tail, and then the head moved back to match.
        sql("DELETE FROM ledger_entry WHERE chain = %s AND number > %s", [chain, head.length - 2])
        cut = f"Chain {chain} does not end at its signed head: {head.length - 2} entries, {head.length} signed."
        assert cut in verify().problems
        last = Entry.objects.filter(chain=chain).latest("number")
        sql("UPDATE ledger_chain SET length = %s, head = %s WHERE name = %s", [last.number, last.hash, chain])
        assert f"The head of chain {chain} is not signed with the plant's key." in verify().problems

    with undone() as sql:  # The break changed in its row and its entry, and the chain recomputed without the key.
        sql("UPDATE cylinders_strengthtest SET breaks = %s WHERE id = %s", [json.dumps(stronger), test.pk])
        forged = Entry.about(test).get()
        forged.content = canonical.dumps(json.loads(forged.content) | {"breaks": stronger})
        previous = forged.previous
        for entry in [forged, *Entry.objects.filter(chain=chain, number__gt=forged.number).order_by("number")]:
            entry.previous = previous
            entry.hash = previous = entry.worked_hash()
            entry.save()
        sql("UPDATE ledger_chain SET head = %s WHERE name = %s", [previous, chain])
        assert verify().problems == [f"The head of chain {chain} is not signed with the plant's key."]


def test_rows_are_compared_across_the_edges_of_chunks(manager, monkeypatch):
    monkeypatch.setattr(rows, "_CHUNK", 2)
    ids = [save_owner(by=manager, name=f"Owner {number}").pk for number in range(7)]
    Owner.objects.filter(pk__in=[ids[0], ids[3], ids[6]]).delete()
    Owner.objects.filter(pk=ids[5]).update(name="Forged")
    assert [int(problem.split()[1]) for problem in verify().problems] == [ids[0], ids[3], ids[5], ids[6]]


def test_a_job_whose_head_was_removed_is_not_begun_afresh(manager, job):
    Chain.objects.filter(name=job.chain_name()).delete()
    with pytest.raises(Refused, match="lost its signed head"):
        save_job(by=manager, job=job, version=job.version, name="Renamed")
