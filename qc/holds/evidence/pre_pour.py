from collections.abc import Iterator

from django.urls import reverse

from plant.casts.models import Cast
from plant.resources import checks as resources
from plant.stressing import checks as sheets
from qc.holds.evidence.need import Need, cast_page
from qc.tensioning.checks import Stressing
from qc.tolerances import checks as tolerances


def needs(cast: Cast) -> Iterator[Need]:
    revisions = list(dict.fromkeys(piece.revision for piece in cast.laid_pieces()))
    yield Need("Design", cast.get_absolute_url(), [revision.standing() for revision in revisions], revisions)
    yield Need("Mix", cast.mix.get_absolute_url(), [resources.approved(cast.mix)], [cast.mix])
    if cast.pretensioned:
        yield from _strand(cast)
    if lots := [one.lot for one in cast.built_in.select_related("lot")]:
        yield Need("Materials", cast.get_absolute_url(), [resources.not_recalled(lot) for lot in lots], lots)
    checks = tolerances.checklist_checks(tolerances.last_checklist(cast))
    yield Need("Checklist", reverse("checklist-new", args=[cast.pk]), checks, tolerances.pre_pour_records(cast))


def _strand(cast: Cast) -> Iterator[Need]:
    sheet = sheets.approved_sheet(cast)
    yield Need(
        "Stressing sheet", cast_page(cast, "sheet"), [sheets.standing_of(sheet)], [sheet and sheet.approval], True
    )
    if sheet is None:
        return
    packs = sheet.all_packs()
    checks = [(pack, check(pack)) for pack in packs for check in (resources.certified, resources.fit_to_use)]
    lacking = next((pack for pack, check in checks if not check.passed), packs[0])
    yield Need("Strand pack", lacking.get_absolute_url(), [check for _, check in checks], packs)
    stressing = Stressing(sheet)
    readings = [*stressing.entries, *stressing.readings]
    yield Need("Strand readings", cast_page(cast, "strands"), stressing.checks(), readings)
