"""The search for a way to handle a revision, and the inputs that follow from it."""

from dataclasses import replace
from typing import Any

from core.errors import Refused
from core.units import Measure, spell
from design import engine
from design.engine.positions import STAGES
from design.engine.search import with_top_strands
from design.marks import findings, inputs, keys
from design.marks.models import Revision
from design.rigs.models import Rig


def search(revision: Revision, rig: Rig | None = None) -> engine.Search:
    job = revision.mark.job
    return engine.find_handling(_on_rig(revision.design, rig), job.profile, findings.TICKS[job.system])


def as_found(revision: Revision, rig: Rig | None = None) -> dict[str, Any]:
    """The revision's inputs with the middle of each window, on the rig, and with any top strands that it takes."""
    found, system, data = search(revision, rig), revision.mark.job.system, dict(revision.data)
    if not found.ok and not found.remedy:
        raise Refused("The search found no way to handle this mark as it is.")
    design = _on_rig(revision.design, rig)
    if found.remedy:
        row = found.remedy.row
        design = with_top_strands(design, row)
        data["rows"] = [
            *data["rows"],
            {"count": row.count, "height": spell(row.height, Measure.LENGTH, system), "temporary": True},
        ]
    for stage, group in zip(STAGES, (keys.LIFTING, keys.HAULING), strict=True):
        window = found.remedy.windows[stage] if found.remedy else getattr(found, stage).window
        old, new = getattr(revision.design, stage), getattr(design, stage)
        move = {key: value for key, value in (data.get(stage) or {}).items() if key != "right_overhang"}
        for key in group.keys if new else ():
            if (value := getattr(new, key.name)) != getattr(old, key.name, None) and value:
                move[key.name] = inputs.spelt(key, value, system)
        data[stage] = move | {"overhang": spell(window.middle, Measure.SPAN, system)}
    return data


def _on_rig(design: engine.Mark, rig: Rig | None) -> engine.Mark:
    return replace(design, hauling=rig.carrying(design.hauling or engine.Hauling(overhang=0))) if rig else design
