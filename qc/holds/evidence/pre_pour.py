from django.urls import reverse

from plant.casts.models import Cast
from plant.resources import checks as resources
from plant.stressing import checks as sheets
from qc.holds.evidence.need import Need, cast_page
from qc.tensioning.checks import Stressing
from qc.tolerances import checks as tolerances


def needs(cast: Cast) -> list[Need]:
    revisions = list(dict.fromkeys(piece.revision for piece in cast.laid_pieces()))
    found = [
        Need("Design", cast.get_absolute_url(), [revision.standing() for revision in revisions], revisions),
        Need("Mix", cast.mix.get_absolute_url(), [resources.approved(cast.mix)], [cast.mix]),
        *(_strand(cast) if cast.pretensioned else ()),
    ]
    if lots := [one.lot for one in cast.built_in.select_related("lot")]:
        found.append(Need("Materials", cast.get_absolute_url(), [resources.not_recalled(lot) for lot in lots], lots))
    checklist = tolerances.last_checklist(cast)
    url = reverse("checklist-new", args=[cast.pk])
    return [*found, Need("Checklist", url, tolerances.checklist_checks(checklist), tolerances.pre_pour_records(cast))]


def _strand(cast: Cast) -> list[Need]:
    sheet = sheets.approved_sheet(cast)
    signed = Need(
        "Stressing sheet", cast_page(cast, "sheet"), [sheets.standing(cast)], [sheet and sheet.approval], True
    )
    if sheet is None:
        return [signed]
    packs = sheet.all_packs()
    checks = [(pack, check(pack)) for pack in packs for check in (resources.certified, resources.fit_to_use)]
    lacking = next((pack for pack, check in checks if not check.passed), packs[0])
    readings = [*sheet.temperatures.all(), *sheet.readings.all()]
    return [
        signed,
        Need("Strand pack", lacking.get_absolute_url(), [check for _, check in checks], packs),
        Need("Strand readings", cast_page(cast, "strands"), Stressing(sheet).checks(), readings),
    ]
