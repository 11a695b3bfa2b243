"""What goes into a job's packet: its chain as far as one head, and the plant-wide records that it rests on."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Max, Q, QuerySet

from core.errors import Refused
from core.ledger import canonical
from core.ledger.models import Attachment, Chain, Chained, Entry
from core.ledger.reading import is_plant_wide, kinds, named_in, relations, snapshot
from core.ledger.records import PLANT_CHAIN, Fact, Recorded
from core.ledger.rows import row_problems
from core.ledger.verify import chain_problems
from core.people.models import Credential, Person
from design.jobs.models import Job
from plant.resources.models import Calibration, Instrument
from qc.audits.models import PlantCertificate
from qc.certification import tracing

_BATCH = 50


class Contents:
    """The site goes on working meanwhile. No read is left open between two steps, so progress can be saved."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.require_whole(chain_problems(job.chain_name()) + chain_problems(PLANT_CHAIN))
        self.chain = Chain.objects.get(name=job.chain_name())
        self.entries = Entry.objects.filter(chain=self.chain.name, number__lte=self.chain.length)
        self.last_ids: dict[type[Recorded], int] = {}
        self.named: tracing.Ids = defaultdict(set)
        self.plant_entries: dict[type[Recorded], list[Entry]] = defaultdict(list)

    @staticmethod
    def require_whole(problems: list[str]) -> None:
        # The plant's signature on a packet would vouch for whatever was done.
        if problems:
            raise Refused(
                f"No packet is made from records that do not match the ledger. {problems[0]} Run castline verify."
            )

    def read_chain(self) -> Iterator[dict[str, Any]]:
        """Each entry in turn. On the way it notes what the job's records name, so call this first."""
        walk = canonical.Walk(self.chain.name)
        for start in range(0, self.chain.length, _BATCH):
            for entry in self.entries.filter(number__gt=start, number__lte=start + _BATCH).order_by("number"):
                line = as_line(entry)
                walk.step(*line.values())
                if model := kinds().get(entry.kind):
                    self.last_ids[model] = max(self.last_ids.get(model, 0), entry.record_id)
                    for other, pk in named_in(model, json.loads(entry.content)):
                        if is_plant_wide(other):
                            self.named[other].add(pk)
                yield line
        walk.end(self.chain.length, self.chain.head)
        self.require_whole(walk.problems)
        self._read_plant()

    def _read_plant(self) -> None:
        wanted = {model: ids for model, ids in self.named.items() if tracing.follows(Job, model)}
        for model, rows in (
            (Calibration, Calibration.objects.filter(instrument__in=self.named[Instrument])),
            (Credential, Credential.objects.filter(person__in=self.named[Person])),
            (PlantCertificate, PlantCertificate.objects.all()),
        ):
            wanted[model] = wanted.get(model, set()) | set(rows.values_list("pk", flat=True))
        for kind, ids in self._plant_files():
            wanted[kind] = wanted.get(kind, set()) | ids
        for entry, _ in tracing.entries_about(wanted, [PLANT_CHAIN]):
            self.plant_entries[kinds()[entry.kind]].append(entry)

    def _plant_files(self) -> Iterator[tuple[type[Recorded], set[int]]]:
        """Attachments and signatures of the plant's chain that the job's own records name."""
        for model in self.last_ids:
            for name, other in relations(model).items():
                if issubclass(other, Chained):
                    yield (
                        other,
                        set(self.rows(model).filter(**{f"{name}__chain": PLANT_CHAIN}).values_list(name, flat=True)),
                    )

    def live(self, model: type[Recorded]) -> QuerySet[Any]:
        if model.job_path is not None:
            return model._default_manager.filter(**{model.job_path or "pk": self.job.pk})
        return (
            model._default_manager.filter(chain=self.chain.name)
            if issubclass(model, Chained)
            else model._default_manager.none()
        )

    def rows(self, model: type[Recorded]) -> QuerySet[Any]:
        """The job's rows that the chain had reached."""
        return self.live(model).filter(pk__lte=self.last_ids.get(model, 0))

    def check_rows(self, model: type[Recorded]) -> None:
        ids = {entry.record_id for entry in self.plant_entries.get(model, ())}
        with snapshot():
            self.require_whole(list(row_problems(self.live(model), Q(chain=self.chain.name))))
            if ids:
                self.require_whole(list(row_problems(model._default_manager.filter(pk__in=ids), Q(record_id__in=ids))))

    def latest(self, model: type[Recorded]) -> Iterator[tuple[int, str, bool]]:
        """For each of the job's records of this kind: its last entry's number and content, and if it is corrected."""
        of_kind = self.entries.filter(kind=model._meta.label_lower)
        corrected = set()
        if issubclass(model, Fact):
            corrected = set(self.rows(model).exclude(corrects=None).values_list("corrects", flat=True))
        last = of_kind.values("record_id").annotate(last=Max("number")).values("last")
        found = of_kind.filter(number__in=last).order_by("record_id").values_list("record_id", "number", "content")
        for pk, number, content in found.iterator(_BATCH):
            yield number, content, pk in corrected

    def latest_of_plant(self, model: type[Recorded]) -> list[tuple[int, str, bool]]:
        last = {entry.record_id: entry for entry in self.plant_entries[model]}
        corrected = {json.loads(entry.content).get("corrects") for entry in last.values()}
        return [(entry.number, entry.content, pk in corrected) for pk, entry in sorted(last.items())]

    def attachments(self) -> QuerySet[Attachment]:
        of_plant = Attachment.objects.filter(
            pk__in={entry.record_id for entry in self.plant_entries.get(Attachment, ())}
        )
        return self.rows(Attachment) | of_plant


def as_line(entry: Entry) -> dict[str, Any]:
    return {key: getattr(entry, key) for key in canonical.ENTRY_KEYS} | {"at": canonical.instant(entry.at)}


def in_batches(rows: QuerySet[Any]) -> Iterator[Any]:
    last = 0
    while batch := list(rows.filter(pk__gt=last).order_by("pk")[:_BATCH]):
        last = batch[-1].pk
        # A row that has been printed holds its whole working, so each is let go at once.
        while batch:
            yield batch.pop(0)
