from typing import Any

from django.http import HttpRequest, HttpResponse

from core import clock
from core.errors import Refused
from core.pages.views import download, find, page, show
from core.roles import STAFF
from plant.casts.models import Cast
from qc.cylinders import calc, checks, due, rules, services
from qc.cylinders.forms import SetAsideForm
from qc.cylinders.models import Broken, CoreTest, Purpose, StrengthTest
from qc.cylinders.records import Records


@page(*STAFF)
def cylinders(request: HttpRequest, pk: int) -> HttpResponse:
    cast = find(request, Cast, pk)
    records, pieces = Records(cast), cast.live_pieces() or list(cast.pieces.all())
    related = ("recorded_by", "machine", "correction")
    tests = cast.strength_tests.select_related(*related, "signature").prefetch_related("machine__calibrations")
    cores = CoreTest.objects.filter(piece__cast=cast).select_related(*related, "piece__revision")
    strips = records.spec.optional("cylinders.stripping") is not None
    purposes = [*([Purpose.STRIPPING] if strips else []), Purpose.RELEASE, Purpose.DESIGN]
    needs = {purpose.value: max(checks.specified(piece, purpose) for piece in pieces) for purpose in purposes}
    return show(
        request,
        "cylinders/cylinders.html",
        cast,
        cast=cast,
        needs=[(Purpose(one).label, strength, records.latest(one)) for one, strength in needs.items()],
        sets=_sets(records),
        sampling=list(rules.sampling(records)),
        stripping=records.stripping,
        stripping_checks=rules.stripping(records),
        warning=due.warnings().filter(cast=cast).last(),
        tests=[
            {
                **_shown(test, records),
                "results": checks.judged(test, test.purpose, pieces, records),
                "retest": test.purpose in needs and rules.retested(test, needs[test.purpose], records),
            }
            for test in reversed(tests)
        ],
        cores=[{**_shown(test, records), "results": checks.core_checks(test, records)} for test in reversed(cores)],
    )


def _sets(records: Records) -> list[dict[str, Any]]:
    free, waiting = records.unbroken(), set(due.waiting().filter(cast=records.cast).values_list("pk", flat=True))
    return [
        {
            "set": one,
            "left": [label for label in one.labels if label in free],
            "batch": records.load_of(one),
            "due": one.pk in waiting and one.due_at <= clock.now(),
        }
        for one in records.cast.cylinder_sets.filter(correction=None)
    ]


def _shown(test: Broken, records: Records) -> dict[str, Any]:
    spec, specimens = records.spec, test.specimens
    if isinstance(test, StrengthTest):
        counted = calc.strengths(specimens, spec, test.ratios or calc.SAMPLE_RATIOS)
    else:
        counted = [one.corrected(spec) for one in specimens]
    factors = [one.factor(spec) for one in specimens]
    rows = list(zip(test.breaks, specimens, factors, counted, strict=True))
    return {"test": test, "rows": rows, "short": min(factors) < 1, "short_clause": spec.clause("cylinders.short_175")}


@page(*STAFF)
def labels(request: HttpRequest, pk: int) -> HttpResponse:
    from qc.cylinders.labels import labels_pdf

    records, wanted = Records(find(request, Cast, pk)), request.GET.get("set")
    sets = [one for one in records.sets if wanted in (None, str(one.number))]
    if not sets:
        raise Refused(f"{records.cast} has no such cylinders to label.")
    content = labels_pdf(records, sets, request.build_absolute_uri)
    return download(content, f"{records.cast.number} cylinder labels.pdf", "application/pdf")


@page(*SetAsideForm.roles())
def set_aside(request: HttpRequest, pk: int) -> HttpResponse:
    test = find(request, StrengthTest, pk)
    form = SetAsideForm.of(request, test)
    if response := form.respond():
        return response
    form.showing(services.to_set_aside(test))
    return show(request, "cylinders/set_aside.html", test, form=form, shown=_shown(test, Records(test.cast)))
