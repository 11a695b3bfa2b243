from django.urls import reverse

from plant.casts.models import Cast
from plant.resources import checks as resources
from plant.stressing import checks as sheets
from qc.holds.evidence.need import Need, cast_page
from qc.tensioning.checks import Stressing
from qc.tolerances import checks as tolerances


def needs(cast: Cast) -> list[Need]:
    revisions = list(dict.fromkeys(piece.revision for piece in cast.laid_pieces()))
    sheet = sheets.approved_sheet(cast)
    found = [
        Need("Design", cast.get_absolute_url(), [revision.standing() for revision in revisions], revisions),
        Need("Mix", cast.mix.get_absolute_url(), [resources.approved(cast.mix)], [cast.mix]),
        Need("Stressing sheet", cast_page(cast, "sheet"), [sheets.standing(cast)], [sheet and sheet.approval], True),
    ]
    if sheet:
        readings = [*sheet.temperatures.all(), *sheet.readings.all()]
        found += [
            Need("Strand pack", sheet.pack.get_absolute_url(), [resources.certified(sheet.pack)], [sheet.pack]),
            Need("Strand readings", cast_page(cast, "strands"), Stressing(sheet).checks(), readings),
        ]
    checklist = tolerances.last_checklist(cast)
    url = reverse("checklist-new", args=[cast.pk])
    return [*found, Need("Checklist", url, tolerances.checklist_checks(checklist), [checklist])]
