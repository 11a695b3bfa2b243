"""The design's checks, run again on what was measured."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.checks import Check
from design import engine
from plant.casts.models import Cast, Piece
from plant.stressing.checks import approved_sheet
from qc.camber import checks as camber
from qc.cylinders import checks as cylinders
from qc.cylinders.models import Purpose, StrengthTest
from qc.tensioning.checks import Stressing


def _force_share(cast: Cast) -> float | None:
    sheet = approved_sheet(cast)
    return Stressing(sheet).force_share() if sheet else None


def _built(design: engine.Mark, share: float, release_strength: float) -> engine.Mark:
    stress = design.strand.stress * share if design.strand else None
    return replace(design, measured=engine.Measured(strand_stress=stress, release_strength=release_strength))


def _named(checks: Iterable[Check], key: str, prefix: str) -> list[Check]:
    return [replace(check, id=f"as_built.{key}{check.id}", label=f"{prefix}{check.label}") for check in checks]


def _unknown(stage: str, label: str, inputs: dict[str, object]) -> list[Check]:
    lacking = ", ".join(name for name, value in inputs.items() if value is None)
    return [Check.that(f"as_built.{stage}", label, None, note=f"It needs: {lacking}.")]


def at_release(cast: Cast, pieces: Sequence[Piece], test: StrengthTest | None) -> list[Check]:
    """Release and lifting, with the force left in the strands and the strength of the cylinders."""
    share = _force_share(cast)
    if share is None or test is None:
        inputs = {"a force for every strand": share, "a release test": test}
        return _unknown("release", "Release stresses and lifting, as built", dict(inputs))
    revisions = list(dict.fromkeys(piece.revision for piece in pieces))
    checks = []
    for revision in revisions:
        built = _built(revision.design, share, test.strength)
        # What the mark assumed in place of computed values gives way to what was measured.
        lifting = built.lifting and replace(built.lifting, strength=None, prestress=None, camber=None)
        handling = built.handling and replace(built.handling, strength=None)
        result = engine.check_mark(replace(built, lifting=lifting, handling=handling, hauling=None), cast.job.profile)
        found = (
            check for stage in (result.release, result.handling, result.lifting) if stage for check in stage.checks
        )
        checks += _named(found, f"{revision.mark_id}.", f"{revision.mark}: " if len(revisions) > 1 else "")
    return checks


def on_the_truck(piece: Piece, test: StrengthTest | None) -> list[Check]:
    """Hauling on the mark's rig and supports, with the measured force, strengths, camber and sweep."""
    cast, hauling = piece.cast, piece.design.hauling
    share, at_release, reading = _force_share(cast), cylinders.latest(cast, Purpose.RELEASE), camber.latest(piece)
    if share is None or at_release is None or test is None or reading is None or hauling is None:
        inputs = {
            "a force for every strand": share,
            "a release test": at_release,
            "a design strength test": test,
            "a camber reading": reading,
        }
        return _unknown("hauling", "Hauling, as built", dict(inputs))
    hauling = replace(hauling, strength=test.strength, prestress=None, camber=reading.camber, sweep=reading.sweep)
    built = replace(_built(piece.design, share, at_release.strength), hauling=hauling, lifting=None)
    result = engine.check_mark(built, cast.job.profile).hauling
    return _named(result.checks if result else (), "", "")
