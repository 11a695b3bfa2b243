"""Is the ledger whole, and do the live rows and files still match it?"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.apps import apps
from django.db import connection, transaction

from core.errors import Refused
from core.ledger import attachments, triggers
from core.ledger.canonical import NO_HASH
from core.ledger.models import Attachment, Chain, Entry
from core.ledger.records import PLANT_CHAIN, Recorded
from core.ledger.writing import CHAIN_OPENED, differences

_CHUNK = 500


@dataclass
class Audit:
    chains: int = 0
    entries: int = 0
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def verify() -> Audit:
    audit = Audit()
    outermost = not connection.in_atomic_block
    # One snapshot, so that a write made meanwhile is not taken for tampering.
    with transaction.atomic():
        if outermost and connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        for name in sorted(_chain_names()):
            _verify_chain(name, audit)
        for model in apps.get_models():
            if issubclass(model, Recorded):
                audit.problems.extend(_row_problems(model))
        for attachment in Attachment.objects.iterator(_CHUNK):
            try:
                attachments.read(attachment)
            except Refused as error:
                audit.problems.append(f"Attachment {attachment.sha256}: {error}")
        audit.warnings.extend(f"The trigger {name} is missing." for name in triggers.missing(connection))
    return audit


def _chain_names() -> set[str]:
    names = {PLANT_CHAIN, *Chain.objects.values_list("name", flat=True)}
    names.update(Entry.objects.values_list("chain", flat=True).distinct())
    for content in Entry.objects.filter(chain=PLANT_CHAIN, event=CHAIN_OPENED).values_list("content", flat=True):
        try:
            names.add(str(json.loads(content)["name"]))
        except (ValueError, LookupError, TypeError):
            continue  # The entry's hash reports it.
    return names


def _verify_chain(name: str, audit: Audit) -> None:
    number, head = 0, NO_HASH
    for entry in Entry.objects.filter(chain=name).order_by("number").iterator(_CHUNK):
        where = f"Chain {name}, entry {entry.number} ({entry.event}, {entry.kind} {entry.record_id})"
        if entry.number != number + 1 or entry.previous != head:
            audit.problems.append(f"{where} does not follow the entry before it.")
        if entry.worked_hash() != entry.hash:
            audit.problems.append(f"{where} was changed.")
        number, head = entry.number, entry.hash
        audit.entries += 1
    audit.chains += 1
    chain = Chain.objects.filter(name=name).first()
    if chain is None:
        audit.problems.append(f"Chain {name} has no signed head.")
        return
    if (chain.length, chain.head) != (number, head):
        audit.problems.append(f"Chain {name} does not end at its signed head: {number} entries, {chain.length} signed.")
    try:
        if not chain.is_signed():
            audit.problems.append(f"The head of chain {name} is not signed with the plant's key.")
    except Refused as error:
        audit.problems.append(f"Chain {name}: {error}")


def _row_problems(model: type[Recorded]) -> Iterator[str]:
    kind, noun = model._meta.label_lower, str(model._meta.verbose_name).capitalize()
    # Later entries overwrite earlier ones here, which leaves each row's last.
    last = dict(Entry.objects.filter(kind=kind).order_by("number").values_list("record_id", "id"))
    ids = list(model._default_manager.order_by("pk").values_list("pk", flat=True))
    links = [link.name for link in model._meta.many_to_many]
    for start in range(0, len(ids), _CHUNK):
        chunk = ids[start : start + _CHUNK]
        entries = Entry.objects.filter(pk__in=[last[pk] for pk in chunk if pk in last])
        contents = dict(entries.values_list("record_id", "content"))
        for row in model._default_manager.filter(pk__in=chunk).prefetch_related(*links):
            if row.pk not in contents:
                yield f"{noun} {row.pk} is not in the ledger: it was inserted."
                continue
            try:
                changed = differences(row, contents[row.pk])
            except (ValueError, AttributeError):
                changed = ["its content"]
            if changed:
                yield f"{noun} {row.pk} differs from the ledger in {', '.join(changed)}."
    for pk in sorted(set(last) - set(ids)):
        yield f"{noun} {pk} is in the ledger but was deleted."
