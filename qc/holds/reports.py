"""The shipping ticket, which rides with the driver."""

from collections.abc import Mapping
from typing import Any

from core.errors import Refused
from core.pdf import Report
from core.people.models import Plant
from core.units import Measure, System, show
from plant.casts.models import GIVEN_UP, Hold, Piece
from qc.holds import ticket
from qc.holds.drawings import loaded
from qc.holds.evidence.load import CONDITIONS, HAULING
from qc.holds.points import HoldPoint


def ticket_pdf(piece: Piece) -> bytes:
    """From the frozen copy once shipping is signed. Before that it is a draft, for those who load the truck."""
    point, plant, job = HoldPoint(Hold.SHIPPING, piece), Plant.current(), piece.job
    signature, system = point.signature, job.system
    figures = signature.frozen["ticket"] if signature else ticket.figures(piece)
    if figures is None:
        raise Refused(f"No load is planned for piece {piece}.")
    made_up = "MADE-UP DEMO DATA · " if plant.is_demo else ""
    title = "Shipping ticket" if signature else "Draft shipping ticket"
    report = Report(
        f"{title}: {piece}", f"{made_up}{plant.name}", f"{made_up}{title} · {piece} · job {job.number}", system
    )
    if piece.stage in GIVEN_UP:
        report.heading("REJECTED. This piece must not be shipped or used.")
    elif held := point.open_nonconformances:
        report.heading(f"HELD by {', '.join(map(str, held))}. Call the plant before it is moved or erected.")
    elif signature is None:
        report.heading("NOT CLEARED TO LEAVE. Shipping is not signed.")
    report.facts(
        [
            ("Job", str(job)),
            ("Owner", str(job.owner)),
            ("Mark", f"{piece.revision}, {piece.design.section.name}"),
            ("Shipped", plant.time_text(signature.at)) if signature else ("Planned for", figures["ships_on"]),
            ("Weight, by design", show(figures["weight"], Measure.WEIGHT, system)),
            *((label, show(figures[key], Measure.SPAN, system)) for label, key in _SIZES),
            ("Rig", figures["rig"]),
            ("Its roll stiffness", show(figures["roll_stiffness"], Measure.ROLL_STIFFNESS, system)),
            ("Destination and route", figures["route"] or "—"),
        ]
    )
    report.heading(f"Greatest cross slope: {ticket.slope_words(figures)}")
    report.paragraph(_limits(figures, system))
    if count := figures.get("temporary_strands"):
        heading, words = ticket.temporary_words(count)
        report.heading(heading)
        report.paragraph(words)
    report.heading("Supports", room=200)
    report.drawing(loaded(figures, system))
    report.paragraph("The front is the end that was cast toward the live end of the bed.", small=True)
    rows = (
        (
            str(number + 1),
            show(place, Measure.SPAN, system),
            show(figures["length"] - place, Measure.SPAN, system),
            show(figures["reactions"][number], Measure.WEIGHT, system) if figures["reactions"] else "—",
        )
        for number, place in enumerate(figures["supports"])
    )
    report.table(("Support", "From the front end", "From the rear end", "Carries, at rest"), rows)
    report.heading("Hauling, as built")
    lines = [line for part in point.parts if part.title in (CONDITIONS, HAULING) for line in part.lines]
    report.checks(line.check for line in lines)
    for one in dict.fromkeys(one for line in lines for one in line.covered_by):
        report.paragraph(f"Let through by the disposition of {one}: {one.grounds}", strong=True)
    if signature:
        report.paragraph(f"{signature.meaning} Signed by {signature} on {plant.time_text(signature.at)}.", strong=True)
        report.paragraph(f"Frozen copy {signature.digest} · {signature.program}", small=True)
    return report.render()


_SIZES = (("Length", "length"), ("Width of the piece", "width"), ("Loaded height", "height"))


def _limits(figures: Mapping[str, Any], system: System) -> str:
    if figures["greatest_slope"] is None:
        why = f"Even on a level road it fails: {figures['governed_by'].lower()}. " if figures["governed_by"] else ""
        return f"{why}Ask the plant's engineer before this load takes any sloping road."
    moving = "standing or at a crawl"
    if figures["speed"] and figures["turn_radius"]:
        speed, radius = (
            show(figures["speed"], Measure.SPEED, system),
            show(figures["turn_radius"], Measure.SPAN, system),
        )
        moving = f"at {speed} on a turn of {radius} radius"
    wind = f"a wind pressure of {show(figures['wind'], Measure.WIND, system)}" if figures["wind"] else "no wind"
    return (
        f"On this rig and these supports only, {moving}, with {wind}. Soft shoulders count as cross slope."
        f" The route was checked for {figures['route_slope']:.1%}."
        f" The limit is set by: {figures['governed_by'].lower()}."
    )
