from django.http import HttpRequest, HttpResponse

from core.errors import Refused
from core.pages.views import download, find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from qc.cylinders import due, services
from qc.cylinders.forms import SetAsideForm
from qc.cylinders.models import StrengthTest
from qc.cylinders.overview import Overview
from qc.cylinders.records import Records

_SHORT = "cylinders.short_175"


@page(*STAFF)
def cylinders(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    overview = Overview(cast)
    return show(
        request,
        "cylinders/cylinders.html",
        cast,
        cast=cast,
        needs=overview.needs(),
        sets=overview.sets(),
        sampling=overview.sampling(),
        stripping=overview.records.stripping,
        stripping_checks=overview.stripping(),
        warning=due.warnings().filter(cast=cast).last(),
        tests=overview.tests(),
        cores=overview.cores(),
        short_clause=cast.job.profile.clause(_SHORT),
    )


@page(*STAFF)
def labels(request: HttpRequest, pk: int) -> HttpResponse:
    return labels_of(request, find(request, Cast, pk))


def labels_of(request: HttpRequest, cast: Cast) -> HttpResponse:
    from qc.cylinders.labels import labels_pdf

    records, wanted = Records(cast), request.GET.get("set")
    sets = [one for one in records.sets if wanted in (None, str(one.number))]
    if not sets:
        raise Refused(f"{cast} has no such cylinders to label.")
    content = labels_pdf(records, sets, request.build_absolute_uri)
    return download(content, f"{cast.number} cylinder labels.pdf", "application/pdf")


@page(*SetAsideForm.roles())
def set_aside(request: HttpRequest, pk: int) -> HttpResponse:
    test = find(request, StrengthTest, pk)
    form = SetAsideForm.of(request, test)
    if response := form.respond():
        return response
    form.showing(services.to_set_aside(test))
    shown, clause = Overview(test.cast).judged(test), test.cast.job.profile.clause(_SHORT)
    return show(request, "cylinders/set_aside.html", test, form=form, shown=shown, short_clause=clause)
