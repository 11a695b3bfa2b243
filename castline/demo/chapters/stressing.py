"""Orders, a bed with anchors, a sheet from two packs, a copied cast, yard places, and a recall that held one cast."""

from datetime import timedelta

from castline.demo.equipment import add_bed
from castline.demo.story import Story
from core.people.models import Plant
from plant.casts import keeping
from plant.casts.models import Cast
from plant.resources import services as resources
from plant.resources.models import Condition, Kind, Material
from plant.stressing import services as sheets
from qc.nonconformance.services import dispose
from qc.recalls.services import recall

PANEL = {
    "mark": "EP1",
    "section": {"shape": "rectangle", "width": "8 ft", "depth": "6 in"},
    "length": "20 ft",
    "rows": [],
    "concrete": {"release_strength": "3,000 psi", "design_strength": "5,000 psi", "unit_weight": "150 pcf"},
}
"""With no strand, so its line needs no sheet."""


def tell(story: Story) -> None:
    by, today = story.crew.manager.person, Plant.current().day()
    for mark, quantity, days in ((story.girder, 30, 45), (story.box, 12, 70)):
        order = {"mark": mark, "quantity": quantity, "needed_by": today + timedelta(days=days)}
        keeping.set_orders(by=by, job=mark.job, orders=[order], version=keeping.orders_version(mark.job))
    for bay, piece in enumerate(story.second.live_pieces(), 1):
        if piece.shipped_at is None:
            keeping.locate(by=story.crew.technician.person, piece=piece, location=f"Row A, bay {bay}")
    gauge = resources.save_instrument(by=by, name="Thermometer 2", kind=Kind.THERMOMETER, serial="MADE-UP-T2", months=6)
    points = [{"reading": degrees + off, "standard": degrees} for degrees, off in ((0, 0.2), (40, 0.3), (80, 0.5))]
    resources.calibrate(by=by, instrument=gauge, calibrated_on=today - timedelta(days=165), points=points)
    _recall_inserts(story, _two_packs(story))
    panel = story.crew.design(story.girder.job, PANEL)
    story.crew.lay_out(story.beds[2], [panel] * 4, today + timedelta(days=4))
    sheets.copy_cast(by=by, cast=story.boxes, bed=story.boxes.bed, pour_date=today + timedelta(days=3))


def _two_packs(story: Story) -> Cast:
    crew, by = story.crew, story.crew.manager.person
    bed = add_bed(by, "Long bed", 420)
    resources.save_bed(by=by, bed=bed, version=bed.version, anchor_spacing=60, first_anchor=120)
    pack = resources.save_pack(
        by=by,
        number="P-1002",
        supplier="Made-up Wire Mill",
        heat="H-77348",
        diameter=0.5,
        area=0.1525,
        modulus=28900,
        certificate_number="MADE-UP-5502",
        condition=Condition.LIGHT_RUST,
        length_left=12 * 6200,
    )
    cast = crew.lay_out(bed, [story.girder] * 3, Plant.current().day() + timedelta(days=2))
    harped = [{"strands": range(37, 49), "pack": pack}]
    sheets.prepare(by=crew.technician.person, cast=cast, jack=crew.jack, pack=crew.pack, other_packs=harped)
    return cast


def _recall_inserts(story: Story, cast: Cast) -> None:
    crew, by = story.crew, story.crew.manager.person
    lot = resources.save_lot(by=by, material=Material.HARDWARE, number="I-0771", supplier="Made-up Inserts")
    keeping.build_in(by=by, cast=cast, lots=[lot])
    made = recall(by=by, suspect=lot, reason="The supplier's notice (made up) says that the threads are undersize.")
    dispose(
        signer=crew.engineer,
        nonconformance=made.nonconformances.get(),
        disposition="repair",
        grounds="Nothing is poured yet. Take these inserts out and fit others.",
        cause="A worn tap at the supplier.",
        corrective_action="Threads are gauged on delivery.",
    )
