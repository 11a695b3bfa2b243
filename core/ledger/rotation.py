"""Changing the plant's key. The old key signs the new one, so that whoever trusts the old can trust the new."""

from core.errors import Refused
from core.ledger import canonical, keys
from core.ledger.models import Chain, Handover
from core.ledger.writing import record, writing


def rotate() -> Handover:
    """From the command line. The old private key is gone afterwards; its public half stays in the ledger."""
    with writing():
        _settle()
        old = Chain.plant_key()
        if unsigned := [chain.name for chain in Chain.objects.all() if not chain.is_signed()]:
            raise Refused(f"The head of chain {unsigned[0]} is not signed with the plant's key. Run castline verify.")
        new = keys.create(keys.NEXT)
        signature = old.sign(canonical.handover_message(old.public, new.public))
        handover = record(Handover(old=old.public, new=new.public, signature=signature), "key.rotated", None)
        for chain in Chain.objects.all():
            chain.sign_with(new)
            chain.save()
    with writing():
        _settle()
    return handover


def _settle() -> None:
    """Once the heads are signed with the next key, it takes the current one's place."""
    waiting = keys.read(keys.NEXT)
    if waiting and waiting.fingerprint == Chain.plant_key().fingerprint:
        (keys.folder() / keys.NEXT).replace(keys.folder() / keys.CURRENT)
