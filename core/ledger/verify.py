"""Is the ledger whole, and do the live rows and files still match it?"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db import connection

from core.errors import Refused
from core.ledger import attachments, canonical, triggers
from core.ledger.models import Attachment, Chain, Entry, Handover
from core.ledger.reading import kinds, snapshot
from core.ledger.records import PLANT_CHAIN
from core.ledger.rows import row_problems
from core.ledger.writing import CHAIN_OPENED

_CHUNK = 200


@dataclass
class Audit:
    chains: int = 0
    entries: int = 0
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    key: str = ""
    earlier_keys: list[str] = field(default_factory=list)
    """The fingerprints of the keys that handed over to this one, oldest first."""


def verify() -> Audit:
    audit = Audit()
    # One snapshot, so that a write made meanwhile is not taken for tampering.
    with snapshot():
        heads = Chain.objects.in_bulk()
        # The heads first: a key that is rotated during a long check is gone by its end.
        for chain in heads.values():
            audit.problems.extend(_head_problems(chain))
        for name in sorted(_chain_names() | heads.keys()):
            _verify_chain(name, heads.get(name), audit)
        audit.key = heads.get(PLANT_CHAIN, Chain()).key
        handovers = list(Handover.objects.values("old", "new", "signature"))
        audit.earlier_keys = canonical.earlier_keys(handovers, audit.key)
        if len(audit.earlier_keys) != len(handovers):
            audit.problems.append("The changes of key do not lead, each signed by the one before, to the plant's key.")
        for model in kinds().values():
            audit.problems.extend(row_problems(model._default_manager.all()))
        for digest, name in Attachment.objects.values_list("sha256", "name").distinct().iterator(_CHUNK):
            try:
                attachments.read_stored(digest, name)
            except Refused as error:
                audit.problems.append(f"Attachment {digest}: {error}")
        audit.warnings.extend(f"The trigger {name} is missing." for name in triggers.missing(connection))
    return audit


def chain_problems(name: str) -> list[str]:
    """Of one chain and its head, without the rows."""
    with snapshot():
        chain = Chain.objects.filter(name=name).first()
        audit = Audit(problems=list(_head_problems(chain)) if chain else [])
        _verify_chain(name, chain, audit)
    return audit.problems


def _chain_names() -> set[str]:
    names = {PLANT_CHAIN, *Entry.objects.values_list("chain", flat=True).distinct()}
    for content in Entry.objects.filter(chain=PLANT_CHAIN, event=CHAIN_OPENED).values_list("content", flat=True):
        try:
            names.add(str(json.loads(content)["name"]))
        except (ValueError, LookupError, TypeError):
            continue  # The entry's hash reports it.
    return names


def _head_problems(chain: Chain) -> Iterator[str]:
    try:
        if not chain.is_signed():
            yield f"The head of chain {chain.name} is not signed with the plant's key."
    except Refused as error:
        yield f"Chain {chain.name}: {error}"


def _verify_chain(name: str, chain: Chain | None, audit: Audit) -> None:
    walk = canonical.Walk(name)
    entries = Entry.objects.filter(chain=name).order_by("number").values_list(*canonical.ENTRY_KEYS)
    for number, at, *rest in entries.iterator(_CHUNK):
        walk.step(number, canonical.instant(at) if at else "", *rest)
        audit.entries += 1
    audit.chains += 1
    if chain is None:
        walk.problems.append(f"Chain {name} has no signed head.")
    else:
        walk.end(chain.length, chain.head)
    audit.problems += walk.problems
