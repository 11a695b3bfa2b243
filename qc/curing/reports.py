"""The report of `castline maturity`."""

from importlib.metadata import version

from core.checks import PLANT_DEFAULT, verdict
from core.pdf import Report
from core.units import Measure, System, show
from design.specs import Profile
from qc.curing import drawings
from qc.curing.calc import CureReview, Maturity
from qc.curing.logger import Log

_MOST_GAPS = 20
_HOURS = "Hours since the first reading"


def maturity_report(name: str, log: Log, review: CureReview, spec: Profile | None) -> bytes:
    """In the degrees that the log is in."""
    system = System.US if log.fahrenheit else System.SI
    report = Report("Cure and maturity", name, f"{name} · castline {version('castline')}", system)
    start, governing = min(channel.times[0] for channel in log.channels), review.governing
    facts = [("First reading", f"{log.channels[0].moment(start):%Y-%m-%d %H:%M}")]
    if governing:
        facts += [("Governing channel", governing.channel.name), ("Its equivalent age", _age(governing))]
    if spec:
        facts += [(f"Against {spec.name}", verdict(review.checks).capitalize())]
    report.facts(facts)
    lines = [(one.channel, one.times, one.celsius) for one in review.maturities]
    report.drawing(drawings.temperatures(lines, start, spec, system, 200, _HOURS))
    if spec:
        report.heading(f"Checks against {spec.title} ({spec.edition})")
        report.checks(review.checks)
        if spec.flag("cure.wait_for_set"):
            report.paragraph("Not checked here: no heat until initial set, which needs the mix's set time.", small=True)

    report.heading("Maturity", room=220)
    if governing:
        report.drawing(drawings.ages(review, start, _HOURS))
    labels = ("Channel", "Role", "Readings", "Faults", "Lowest", "Highest", "Factor", "Equivalent age")
    report.table(labels, (_row(one, system) for one in review.maturities), (5, 2, 2, 1.5, 2, 2, 2.6, 2.4))
    if governing:
        report.working(governing.steps())
    gaps = [(one.channel.name, gap) for one in review.maturities for gap in one.gaps]
    for channel, gap in gaps[:_MOST_GAPS]:
        hours = show(gap.hours, Measure.HOURS)
        report.paragraph(f"{channel}: a gap of {hours} from {gap.start:%Y-%m-%d %H:%M}, at its colder end.", small=True)
    more = [f"There are {len(gaps):,} gaps in all."] * (len(gaps) > _MOST_GAPS)
    for note in (*more, f"Maturity counts from the first reading. Q is a {PLANT_DEFAULT}.", *log.notes):
        report.paragraph(note, small=True)
    return report.render()


def _age(one: Maturity) -> str:
    return show(one.equivalent_age, Measure.HOURS)


def _row(one: Maturity, system: System) -> tuple[str, ...]:
    channel, factor = one.channel, show(one.temperature_time_factor, Measure.MATURITY)
    extremes = (show(value, Measure.TEMPERATURE, system) for value in (channel.celsius.min(), channel.celsius.max()))
    return (channel.name, channel.role, f"{len(channel.times):,}", f"{channel.faults:,}", *extremes, factor, _age(one))
