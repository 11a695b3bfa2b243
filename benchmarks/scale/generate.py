"""A made-up plant of many pieces: `CASTLINE_HOME=FOLDER python -m benchmarks.scale.generate PIECES`.

It is the demo plant, and one finished job that is made through the services and then copied back through the years, a
day at a time, with all of its rows and its own signed chain. Ids inside JSON fields still name the first job's rows.
"""

import json
import sys
from collections import defaultdict
from datetime import date, datetime, timedelta
from types import SimpleNamespace

from castline.commands import site

site.start()

from django.apps import apps
from django.core.management.color import no_style
from django.db import connections, models

from castline.demo.designs import BULB_TEE
from castline.demo.equipment import add_bed
from castline.demo.plant import tell
from core.ledger import canonical, keys
from core.ledger.models import Chain, Entry
from core.ledger.writing import CHAIN_OPENED, COMMAND_LINE, _append, writing
from core.people.services import new_password
from core.roles import Role
from design.jobs.services import save_job
from plant.casts.models import Piece
from plant.resources.services import save_pack

BEDS, LINE = 5, 3
connection = connections["default"]


def finished_job(story):
    crew, manager = story.crew, story.crew.manager.person
    with story.ago(44):
        job = save_job(by=manager, number="H", name="Past job (made up)", owner=story.girder.job.owner, spec="pci-bdm")
        mark, beds = crew.design(job, BULB_TEE), [add_bed(manager, f"Old bed {number}") for number in range(BEDS)]
        mill = {"diameter": 0.5, "area": 0.153, "modulus": 28600, "certificate_number": "MADE-UP-OLD"}
        crew.pack = save_pack(by=manager, number="P-OLD", heat="MADE-UP-OLD", **mill)
    casts = [story.make(bed, [mark] * LINE, days=41) for bed in beds]
    with story.ago(13):
        for cast in casts:
            crew.break_cylinders(cast, "design", 1.15)
            for piece in cast.live_pieces():
                crew.read_camber(piece)
                crew.inspect(piece)
                crew.ship(piece)
    return job


class Copier:
    def __init__(self, job):
        self.job = job
        self.entries = list(Entry.objects.filter(chain=job.chain_name()).order_by("number"))
        self.places = defaultdict(dict)
        for entry in self.entries:
            found = self.places[apps.get_model(entry.kind)]
            found.setdefault(entry.record_id, len(found))
        self.rows = {model: list(model.objects.filter(pk__in=ids).values()) for model, ids in self.places.items()}
        for model in list(self.places):
            for link in model._meta.many_to_many:
                through = link.remote_field.through
                rows = list(through.objects.filter(**{f"{link.m2m_field_name()}__in": self.places[model]}).values())
                self.rows[through], self.places[through] = rows, {row["id"]: at for at, row in enumerate(rows)}
        self.next = {model: (model.objects.aggregate(last=models.Max("pk"))["last"] or 0) + 1 for model in self.places}
        # What a copy leaves as it is, such as a sheet's JSON, is encoded once.
        self.stored = {
            model: [
                self._pattern(((one, row[one.attname]) for one in model._meta.concrete_fields), _for_database)
                for row in rows
            ]
            for model, rows in self.rows.items()
        }
        self.contents = [
            self._pattern(
                (
                    (apps.get_model(entry.kind)._meta.get_field(name), value)
                    for name, value in json.loads(entry.content).items()
                ),
                _for_ledger,
            )
            for entry in self.entries
        ]

    def _pattern(self, pairs, encode):
        """A function from a copy's number to these fields' encoded values."""
        pairs = list(pairs)
        encoded = [encode(one, value) for one, value in pairs]
        moving = [(at, one, move) for at, (one, value) in enumerate(pairs) if (move := self._mover(one, value))]

        def of_copy(copy):
            values = encoded.copy()
            for at, one, move in moving:
                values[at] = encode(one, move(copy))
            return values

        return of_copy

    def _id(self, model, pk, copy):
        places = self.places.get(model, {})
        return self.next[model] + (copy - 1) * len(places) + places[pk] if pk in places else pk

    def _chain(self, copy):
        return f"job-{self._id(type(self.job), self.job.pk, copy)}"

    def _mover(self, one, value):
        """None where every copy has the same value."""
        if value is None:
            return None
        if one.many_to_many:
            return lambda copy: [self._id(one.related_model, pk, copy) for pk in value]
        if (model := one.related_model or (one.primary_key and one.model)) in self.places:
            return lambda copy: self._id(model, value, copy)
        if isinstance(one, models.DateField):
            kind = datetime if isinstance(one, models.DateTimeField) else date
            first = kind.fromisoformat(value) if isinstance(value, str) else value
            return lambda copy: first - timedelta(days=copy)
        if one.name == "chain":
            return self._chain
        return (lambda copy: f"{value}.{copy}") if one.unique and isinstance(value, str) else None

    def copy(self, copy):
        for model, rows in self.stored.items():
            insert(model._meta.concrete_fields, [row(copy) for row in rows])
        chain, columns, entries = Chain(name=self._chain(copy)), Entry._meta.concrete_fields[1:], []
        for first, content in zip(self.entries, self.contents, strict=True):
            entry = SimpleNamespace(**vars(first))
            entry.chain, entry.previous, entry.content = chain.name, chain.head, f"{{{','.join(content(copy))}}}"
            entry.at = first.at - timedelta(days=copy)
            entry.record_id = self._id(apps.get_model(first.kind), first.record_id, copy)
            chain.head = entry.hash = Entry.worked_hash(entry)
            entry.at = connection.ops.adapt_datetimefield_value(entry.at)
            entries.append([getattr(entry, one.attname) for one in columns])
        insert(columns, entries)
        chain.length, chain.key = len(entries), keys.fingerprint()
        chain.signature = keys.sign(chain.message())
        chain.save()
        _append("plant", COMMAND_LINE, CHAIN_OPENED, "ledger.chain", 0, {"name": chain.name})


def _for_database(one, value):
    return (
        value
        if type(value) is int and not isinstance(one, models.JSONField)
        else one.get_db_prep_save(value, connection)
    )


def _for_ledger(one, value):
    return f'"{one.name}":{value if type(value) is int else canonical.dumps(value)}'


def insert(columns, rows):
    quote = connection.ops.quote_name
    table = quote(columns[0].model._meta.db_table)
    names, marks = ", ".join(quote(one.column) for one in columns), ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({marks})", rows)


def main(pieces):
    site.migrate()
    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA journal_mode=OFF").execute("PRAGMA cache_size=-2000000")
    with writing():
        copier = Copier(finished_job(tell("America/Chicago", {name: new_password() for name in Role.values})))
    copies = range(1, -((Piece.objects.count() - pieces) // (BEDS * LINE)) + 1)
    for start in range(0, len(copies), 20):
        with writing():
            for copy in copies[start : start + 20]:
                copier.copy(copy)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(copier.places)):
            cursor.execute(statement)
        if connection.vendor == "postgresql":
            # What autovacuum would have done over the years.
            cursor.execute("VACUUM ANALYZE")
    print(f"{Piece.objects.count():,} pieces and {Entry.objects.count():,} ledger entries.")


if __name__ == "__main__":
    main(int(sys.argv[1]))
