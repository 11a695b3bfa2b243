"""What a search for lift points and truck supports found, in words and tables."""

from core.units import Measure, System, show
from design import engine
from design.engine.search import MOST_TOP_STRANDS, StageSearch, Window
from design.marks.tables import Table

TICKS = {System.US: 1.0, System.SI: 25 / 25.4}
"""Overhangs are searched to the inch, or to 25 mm."""
SUPPORTS = {"lifting": "Lift points", "hauling": "Truck supports"}
_WHY = {"fs_cracking": "cracking", "fs_failure": "failure", "fs_rollover": "rollover"}


def window_text(window: Window, system: System) -> str:
    low, high = (show(end, Measure.SPAN, system) for end in (window.low, window.high))
    return f"{low if low == high else f'{low} to {high}'} from each end"


def sentences(search: engine.Search, system: System) -> list[str]:
    said = []
    for stage, name in SUPPORTS.items():
        window = getattr(search, stage).window
        said.append(f"{name} pass at {window_text(window, system)}." if window else f"No {name.lower()} pass.")
    needs = [
        (need, trial.overhang)
        for need, trial in zip(search.lifting.strengths, search.lifting.trials, strict=True)
        if need
    ]
    if needs and not search.lifting.window:
        strength, overhang = min(needs)
        where = show(overhang, Measure.SPAN, system)
        said.append(
            f"With {show(strength, Measure.STRENGTH, system)} at lifting, lift points {where} from each end pass."
        )
    if remedy := search.remedy:
        height = show(remedy.row.height, Measure.LENGTH, system)
        opened = "; ".join(
            f"{SUPPORTS[stage].lower()} {window_text(one, system)}" for stage, one in remedy.windows.items()
        )
        said.append(f"{remedy.row.count} more temporary top strands, {height} above the soffit, open a way: {opened}.")
    elif not search.ok:
        said.append(
            f"Temporary top strands (up to {MOST_TOP_STRANDS}) do not open a way. Try more strength, bonded steel in "
            "the top, a raised roll axis or a stiffer rig: the table says what governs."
        )
    return said


def position_table(stage: StageSearch, system: System) -> Table:
    labels = ["Overhang", *(f"FS {against}" for against in stage.trials[0].factors), "Verdict"]
    rows = []
    for trial in stage.trials:
        kind = trial.governing.id.partition(".")[2]
        unstable = not any(trial.factors.values())
        verdict = "Pass" if trial.ok else "Fail: unstable" if unstable else f"Fail: {_WHY.get(kind, kind)}"
        factors = (show(factor, Measure.FACTOR) for factor in trial.factors.values())
        rows.append([show(trial.overhang, Measure.SPAN, system), *factors, verdict])
    if stage.strengths:
        labels.append("Strength needed")
        for row, strength in zip(rows, stage.strengths, strict=True):
            row.append(show(strength, Measure.STRENGTH, system) if strength else "None passes")
    return Table(labels, rows)
