"""Makes a plant with one long job in CASTLINE_HOME, for the packet's benchmark: `python -m benchmarks.long_job PIECES`.

One cast of three girders goes through the services, from layout to truck. Its rows, entries and files are then copied.
"""

import json
import math
import sys
from collections import defaultdict
from datetime import date, timedelta

from castline.commands import site


def first_cast():
    """The job, and the entries of its first cast."""
    from castline.demo.story import Story
    from core.ledger.models import Chain, Entry
    from core.people.services import new_password
    from core.roles import Role

    story = Story("America/Chicago", {role: new_password() for role in Role.values})
    with story.ago(45):
        beds, girder, _ = story.found()
    before = Chain.objects.get(name=girder.chain_name()).length
    cast, crew = story.make(beds[0], [girder] * 3, days=40), story.crew
    with story.ago(10):
        crew.break_cylinders(cast, "design", 1.15)
        for piece in cast.live_pieces():
            crew.read_camber(piece)
            crew.inspect(piece)
            crew.ship(piece)
    entries = Entry.objects.filter(chain=girder.chain_name()).order_by("number")
    older = set(entries.filter(number__lte=before).values_list("kind", "record_id"))
    return girder.job, [one for one in entries.filter(number__gt=before) if (one.kind, one.record_id) not in older]


class Copier:
    def __init__(self, entries):
        from core.ledger.reading import kinds

        self.entries, self.own = entries, defaultdict(set)
        for entry in entries:
            self.own[kinds()[entry.kind]].add(entry.record_id)

    def id(self, model, pk, copy):
        return pk + 1000 * copy if pk in self.own.get(model, ()) else pk

    def content(self, model, text, copy):
        from core.ledger import attachments, canonical
        from core.ledger.reading import relations

        content = json.loads(text)
        for name, other in {**relations(model), "id": model}.items():
            ids = content[name]
            content[name] = [self.id(other, pk, copy) for pk in ids] if type(ids) is list else self.id(other, ids, copy)
        for field in model._meta.concrete_fields:
            if field.unique and isinstance(content[field.name], str):
                content[field.name] += f".{copy}"
        if "pour_date" in content:
            content["pour_date"] = str(date.fromisoformat(content["pour_date"]) - timedelta(days=copy))
        if model._meta.model_name == "attachment":
            file = attachments.path_of(content["sha256"]).read_bytes() + f"\n%{copy}\n".encode()
            content |= {"sha256": canonical.sha256(file), "size": len(file), "name": f"{copy}-{content['name']}"}
            attachments.path_of(content["sha256"]).parent.mkdir(exist_ok=True)
            attachments.path_of(content["sha256"]).write_bytes(file)
        return content

    def add(self, chain, copy):
        from core.ledger import canonical
        from core.ledger.models import Entry
        from core.ledger.reading import kinds

        made, rows = [], defaultdict(dict)
        for old in self.entries:
            content = self.content(kinds()[old.kind], old.content, copy)
            rows[kinds()[old.kind]][content["id"]] = content
            entry = Entry(
                chain=chain.name, number=chain.length + 1, at=old.at, by=old.by, event=old.event, kind=old.kind
            )
            entry.record_id, entry.content, entry.previous = content["id"], canonical.dumps(content), chain.head
            chain.length, chain.head = entry.number, entry.worked_hash()
            entry.hash = chain.head
            made.append(entry)
        Entry.objects.bulk_create(made)
        for model, contents in rows.items():
            model.objects.bulk_create(map(model.from_content, contents.values()))
            for link in model._meta.many_to_many:
                through, ends = link.remote_field.through, (link.m2m_column_name(), link.m2m_reverse_name())
                pairs = ((pk, other) for pk, content in contents.items() for other in content[link.name])
                through.objects.bulk_create(through(**dict(zip(ends, pair, strict=True))) for pair in pairs)


def main(pieces):
    site.start()
    site.migrate()
    from core.ledger.models import Chain
    from core.ledger.writing import writing

    with writing():
        job, entries = first_cast()
        copier, chain = Copier(entries), Chain.objects.get(name=job.chain_name())
        for copy in range(1, math.ceil(pieces / 3)):
            copier.add(chain, copy)
        chain.sign_with(Chain.plant_key())
        chain.save()
    print(job.number)


if __name__ == "__main__":
    main(int(sys.argv[1]))
