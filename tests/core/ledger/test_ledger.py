import hashlib

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.db import DatabaseError, connection, transaction

from core.errors import BadInput, Forbidden, Refused
from core.ledger import attachments
from core.ledger.models import Chain, Entry
from core.ledger.verify import verify
from core.people.models import Owner
from core.people.services import save_owner, save_person
from design.jobs.services import save_job
from plant.resources.models import Pack
from plant.resources.services import save_bed, save_pack
from tests.helpers import PASSWORD, at_once, without_triggers


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def problems():
    return " ".join(verify().problems)


def test_a_whole_job_verifies(crew, piece):
    crew.ship(piece)
    audit = verify()
    assert (audit.problems, audit.warnings, audit.chains) == ([], [], 2)


def test_hashes_and_heads_are_as_the_manual_says(job, settings):
    key = load_pem_private_key((settings.CASTLINE_HOME / "keys" / "ledger.pem").read_bytes(), None).public_key()
    for chain in Chain.objects.all():
        last = "0" * 64
        for number, entry in enumerate(Entry.objects.filter(chain=chain.name).order_by("number"), 1):
            at = entry.at.strftime("%Y-%m-%dT%H:%M:%S.%f+00:00")
            lines = [last, chain.name, number, at, entry.by, entry.event, entry.kind, entry.record_id, entry.content]
            last = hashlib.sha256("\n".join(map(str, lines)).encode()).hexdigest()
            assert entry.hash == last
        key.verify(bytes.fromhex(chain.signature), f"castline-head-1\n{chain.name}\n{number}\n{last}".encode())


def test_a_jobs_chain_holds_nothing_else_and_no_chain_holds_a_password(manager, cast):
    other = save_job(by=manager, number="SECRET-2", name="Other", owner=save_owner(by=manager, name="Rival"))
    assert set(Entry.objects.filter(content__contains="SECRET-2").values_list("chain", flat=True)) == {
        f"job-{other.pk}"
    }
    assert not Entry.objects.filter(chain="plant", kind__in=["casts.cast", "casts.piece", "marks.revision"]).exists()
    assert not Entry.objects.filter(content__contains=manager.password).exists()


@pytest.mark.parametrize("statement", ["UPDATE ledger_entry SET event = 'x'", "DELETE FROM ledger_entry", "other"])
def test_the_database_refuses_to_change_entries(manager, statement):
    if statement == "other":
        replace = "INSERT OR REPLACE INTO ledger_entry SELECT * FROM ledger_entry"
        statement = replace if connection.vendor == "sqlite" else "TRUNCATE ledger_entry"
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        sql(statement)


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE ledger_entry SET content = '{}' WHERE chain = 'plant' AND number = 2", "entry 2 (person.added"),
        ("DELETE FROM ledger_entry WHERE chain = 'plant' AND number = 2", "does not follow"),
        ("DELETE FROM ledger_entry WHERE chain = 'plant' AND number > 5", "does not end at its signed head"),
        ("DELETE FROM ledger_chain", "has no signed head"),
        ("UPDATE resources_pack SET area = 0.16", "differs from the ledger in area"),
        ("DELETE FROM resources_pack", "was deleted"),
        ("INSERT INTO people_owner (name) VALUES ('Nobody')", "was inserted"),
    ],
)
def test_verify_names_what_was_done_with_sql(crew, statement, named):
    with without_triggers(connection):
        sql(statement)
    assert named in problems()


def test_a_job_removed_with_its_whole_chain_is_missed(job):
    with without_triggers(connection):
        for table, where in (
            ("ledger_entry", "chain <> 'plant'"),
            ("ledger_chain", "name <> 'plant'"),
            ("jobs_job", "1=1"),
        ):
            sql(f"DELETE FROM {table} WHERE {where}")
    assert f"Chain job-{job.pk} has no signed head" in problems()


def test_a_chain_recomputed_without_the_key_is_caught_and_never_signed_afresh(manager):
    entry = Entry.objects.latest("number")
    entry.by = "someone else"
    entry.hash = entry.worked_hash()
    with without_triggers(connection):
        entry.save()
    Chain.objects.update(head=entry.hash)
    assert problems() == "The head of chain plant is not signed with the plant's key."
    with pytest.raises(Refused, match="not signed"):
        save_owner(by=manager, name="County")


def test_an_edit_does_not_launder_a_tampered_row(crew, manager):
    sql("UPDATE resources_pack SET area = 0.16")
    pack = Pack.objects.get()
    with pytest.raises(Refused, match="does not match the ledger"):
        save_pack(by=manager, pack=pack, version=pack.version, supplier="Another")


def test_a_changed_attachment_is_caught_and_not_served(crew, manager):
    upload = attachments.Upload("mill.pdf", b"%PDF-1.4 only in this test")
    pack = save_pack(by=manager, pack=crew.pack, version=crew.pack.version, certificate=upload)
    attachments.path_of(pack.certificate.sha256).write_bytes(b"%PDF-1.4 forged")
    assert "mill.pdf was changed" in problems()
    with pytest.raises(Refused):
        attachments.read(pack.certificate)


def test_a_refused_write_leaves_no_row_and_no_entry(manager):
    before = Entry.objects.count()
    with pytest.raises(BadInput, match="area"):
        save_pack(by=manager, number="P", heat="H", diameter=0.5, area=0.217, modulus=28500)
    assert (Entry.objects.count(), Pack.objects.count(), verify().problems) == (before, 0, [])


def test_a_service_reads_the_role_as_it_is_now(crew, manager):
    stale = crew.engineer.person
    fresh = type(stale).objects.get(pk=stale.pk)
    save_person(by=manager, person=fresh, version=fresh.version, is_active=False)
    with pytest.raises(Forbidden):
        save_bed(by=stale, name="Bed", length=1200, force_capacity=100, overturning_capacity=1000)


def test_twenty_writers_at_once_make_one_chain(committing, manager):
    def add(number):
        return lambda: save_owner(by=type(manager).objects.get(pk=manager.pk), name=f"Owner {number}")

    assert all(isinstance(result, Owner) for result in at_once(*map(add, range(20))))
    assert (Owner.objects.count(), verify().problems) == (20, [])


def test_a_wrong_password_gives_no_signer(manager):
    from core.ledger.signing import confirm

    assert confirm(manager, PASSWORD).person == manager
    with pytest.raises(BadInput, match="not your password"):
        confirm(manager, PASSWORD.upper())
