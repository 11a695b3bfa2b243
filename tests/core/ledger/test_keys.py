import pytest

from core.errors import Refused
from core.ledger import keys, rotation
from core.ledger.models import Chain, Handover
from core.ledger.verify import verify
from core.people.services import save_owner
from design.jobs.services import save_job


def test_after_two_rotations_the_ledger_verifies_and_the_old_keys_sign_nothing(own_home, manager, job):
    first = Chain.plant_key()
    rotation.rotate()
    second = Chain.plant_key()
    save_job(by=manager, job=job, version=job.version, name="Renamed")
    rotation.rotate()
    audit = verify()
    assert (audit.problems, audit.earlier_keys) == ([], [first.fingerprint, second.fingerprint])
    assert [path.name for path in (own_home / "keys").iterdir()] == ["ledger.pem"]

    chain = Chain.objects.get(name=job.chain_name())
    chain.sign_with(first)
    chain.save()
    assert verify().problems == [f"The head of chain {chain.name} is not signed with the plant's key."]
    with pytest.raises(Refused, match="not signed"):
        rotation.rotate()


def test_a_rotation_cut_off_before_or_after_its_commit_loses_nothing(own_home, manager, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(rotation, "record", lambda *given: 1 / 0)
        rotation.rotate()
    assert (verify().problems, Handover.objects.count()) == ([], 0)

    with monkeypatch.context() as patch:
        patch.setattr(rotation, "_settle", lambda: None)
        rotation.rotate()
    save_owner(by=manager, name="County")
    assert (verify().problems, verify().key) == ([], keys.read(keys.NEXT).fingerprint)

    rotation.rotate()
    assert (verify().problems, len(verify().earlier_keys), keys.read(keys.NEXT)) == ([], 2, None)


def test_a_lost_key_is_named_and_never_replaced(own_home, manager):
    (own_home / "keys" / "ledger.pem").unlink()
    with pytest.raises(Refused, match="missing or damaged"):
        save_owner(by=manager, name="County")
    assert "keys/ledger.pem, is missing" in verify().problems[0]
