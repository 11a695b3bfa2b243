"""Which certificates are in force, and which are about to lapse."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.urls import reverse

from core.checks import Check
from core.people.models import Credential, Person, Term
from core.roles import QC, Role
from design.engine import Mark
from design.engine.sections import Family
from qc.audits.models import Audit, Category, Finding, Occasion, PlantCertificate, Progress, Result

WARNING = timedelta(days=90)
"""Time enough to book an examination."""
ANSWER_WARNING = timedelta(days=14)
CLAUSE = "PCI BDM, certification programs"


def category_needed(design: Mark) -> Category:
    if not design.strand_count:
        return Category.B1
    if design.section.family in (Family.PILE, Family.PANEL):
        return Category.B2
    return Category.B4 if any(row.harped for row in design.rows) else Category.B3


def plant_certified(needed: Category, day: date, certificates: list[PlantCertificate]) -> Check:
    held = PlantCertificate.best_on(day, certificates)
    holds = held.category >= needed if held else False if certificates else None
    note = f"Category {needed} was needed on {day}." + (f" The plant held {held or 'none'}." if certificates else "")
    return Check.that(
        "plant.certified", f"The plant is certified for category {needed}", holds, clause=CLAUSE, note=note
    )


def lines_of(held: Iterable[Credential]) -> dict[str, list[Credential]]:
    lines = defaultdict(list)
    for one in held:
        lines[one.line].append(one)
    return lines


def qualified(name: str, role: str, held: Sequence[Credential], day: date) -> Iterator[Check]:
    """A technician needs a PCI level. Any other certificate that a person has held must not have run out."""
    lines = lines_of(one for one in held if one.issued_on <= day)
    if role == Role.TECHNICIAN and "pci" not in lines:
        note = f"{name}, on {day}."
        yield Check.that("person.pci", f"{name}'s certificate is in date", None, clause=CLAUSE, note=note)
    for line, own in lines.items():
        best = max(own, key=last_day)
        note = f"{name}: {best}. The work was done on {day}."
        yield Check.that(f"person.{line}", f"{name}'s certificate is in date", best.holds_on(day), note=note)


def last_day(term: Term) -> date:
    withdrawn = getattr(term, "withdrawn_on", None)
    return min(term.expires_on or date.max, withdrawn - timedelta(days=1) if withdrawn else date.max)


def state(term: Term, others: Iterable[Term], today: date) -> tuple[str, str]:
    """A tone for the status tag, and its words. `others` are those that could stand in for it."""
    left = (last_day(term) - today).days
    if left <= WARNING.days and any(last_day(other) > last_day(term) for other in others):
        return "renewed", "Renewed"
    if left < 0:
        return "lapsed", "Lapsed"
    return ("waiting", f"{left} day{'s' * (left != 1)} left") if left <= WARNING.days else ("current", "Current")


@dataclass(frozen=True)
class Reminder:
    words: str
    about: str
    url: str
    overdue: bool
    plant_wide: bool = False


def reminders(today: date) -> Iterator[Reminder]:
    """Four queries, of tables that grow by a few rows a year."""
    if certificates := list(PlantCertificate.objects.all()):
        url = reverse("plant-certificates")
        yield from _lapsing("The plant's certificate", max(certificates, key=last_day), today, url, plant_wide=True)
    held: dict[tuple[Person, str], list[Credential]] = defaultdict(list)
    for one in Credential.objects.filter(person__is_active=True, person__role__in=QC).select_related("person"):
        held[one.person, one.line].append(one)
    for (person, _), own in held.items():
        yield from _lapsing(f"{person}'s certificate", max(own, key=last_day), today, reverse("credentials"))
    for finding in Finding.objects.filter(status=Progress.OPEN, due_on__lte=today + ANSWER_WARNING):
        about = f"{finding}. Due on {finding.due_on}."
        yield Reminder("Answer the audit finding", about, finding.get_absolute_url(), finding.due_on < today)
    graded = Audit.objects.filter(occasion__in=(Occasion.REGULAR, Occasion.SPECIAL)).exclude(status=Result.WAITING)
    if (latest := graded.first()) and latest.status == Result.FAIL:
        follows = "A special audit follows." if latest.occasion == Occasion.REGULAR else "It costs the certificate."
        yield Reminder("The last audit was failed", f"{latest}. {follows}", latest.get_absolute_url(), True, True)


def _lapsing(name: str, term: Term, today: date, url: str, plant_wide: bool = False) -> Iterator[Reminder]:
    last = last_day(term)
    if last < today:
        yield Reminder(f"{name} has lapsed", f"{term}. Its last day was {last}.", url, True, plant_wide)
    elif last - today <= WARNING:
        yield Reminder(f"{name} lapses soon", f"{term}. Days left: {(last - today).days}.", url, False, plant_wide)
