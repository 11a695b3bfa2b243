from django.http import HttpRequest, HttpResponse

from core.pages.forms import ServiceForm, SignForm
from core.pages.views import download, find, page, paged, show
from core.people.access import visible
from core.roles import EVERYONE, STAFF
from qc.nonconformance import forms, services, tally
from qc.nonconformance.findings import findings
from qc.nonconformance.models import UNSETTLED, NonConformance, RepairProcedure, State

_STEPS: dict[str, type[ServiceForm]] = {
    State.OPEN: forms.DispositionForm,
    State.SUBMITTED: forms.ConcurrenceForm,
    State.REPAIR: forms.RepairForm,
    State.REPAIRED: forms.ReinspectionForm,
}
WAITS_FOR = {
    State.OPEN.value: "an engineer's disposition",
    State.SUBMITTED.value: "the owner's concurrence",
    State.REPAIR.value: "the repair",
    State.REPAIRED.value: "re-inspection",
}
_CARDS = 6


@page(*EVERYONE)
def nonconformances(request: HttpRequest) -> HttpResponse:
    mine = visible(NonConformance, request.user)
    listed, ages = mine.prefetch_related("pieces"), tally.by_age(mine)
    board = [
        {
            "state": state,
            "waits_for": WAITS_FOR[state],
            "ages": ages[state],
            "count": sum(ages[state]),
            "oldest": listed.filter(status=state).order_by("raised_at", "pk")[:_CARDS],
        }
        for state in UNSETTLED
    ]
    state = request.GET.get("state", "")
    some = listed.filter(status=state) if state in State.values else listed
    rows = paged(request, some.order_by("-pk"), "title", "description", "cast__job__number")
    chosen = State(state).label if state in State.values else ""
    return show(request, "nonconformance/list.html", board=board, ages=list(tally.AGES), rows=rows, chosen=chosen)


def months_of(asked: str | None) -> int:
    return next((months for months in tally.MONTHS if str(months) == asked), 12)


@page(*STAFF)
def trends(request: HttpRequest) -> HttpResponse:
    from qc.nonconformance import drawings

    months = months_of(request.GET.get("months"))
    found = tally.trends(visible(NonConformance, request.user), months)
    total = sum(bar.count for bar in found["month"])
    charts = [
        (name, bars, (drawings.monthly if name == "month" else drawings.ranked)(bars))
        for name, bars in found.items()
        if total
    ]
    return show(request, "nonconformance/trends.html", charts=charts, total=total, months=months, spans=tally.MONTHS)


@page(*EVERYONE)
def nonconformance(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, NonConformance, pk)
    # A form is answered by its own step, even where the non-conformance has moved on since it was opened.
    step = request.GET.get("step", found.status) if request.method == "POST" else found.status
    form = _STEPS[step].of(request, found) if step in _STEPS else None
    if form and (response := form.respond()):
        return response
    if isinstance(form, SignForm):
        form.showing(services.to_decide(found))
    rounds, spec = found.rounds(), found.cast.job.profile
    signed = {trial.pk for one in rounds for trial in one.frozen_trials}
    return show(
        request,
        "nonconformance/detail.html",
        found,
        nc=found,
        pieces=list(found.pieces.order_by("place")),
        findings=findings(found),
        rounds=rounds,
        trials=found.trials.exclude(pk__in=signed).select_related("piece", "tried_by"),
        waits_for=WAITS_FOR.get(found.status),
        concurs=[
            (words, spec.clause(rule))
            for rule, words, asked in (
                ("concurrence.accept", "accepting as is", spec.flag("concurrence.accept")),
                ("concurrence.repair", "any repair", spec.choice("concurrence.repair") == "always"),
                (
                    "concurrence.repair",
                    "a repair, unless it is of a defect, by a procedure that they approved in advance",
                    spec.choice("concurrence.repair") == "unless-approved-in-advance",
                ),
            )
            if asked
        ],
        form=form,
        form_action=f"?step={step}",
    )


def report_of(found: NonConformance) -> HttpResponse:
    from qc.nonconformance.reports import nonconformance_pdf

    return download(nonconformance_pdf(found), f"{found}.pdf", "application/pdf")


@page(*EVERYONE)
def report(request: HttpRequest, pk: int) -> HttpResponse:
    return report_of(find(request, NonConformance, pk))


@page(*STAFF)
def procedures(request: HttpRequest) -> HttpResponse:
    listed = visible(RepairProcedure, request.user).prefetch_related("approved_by")
    return show(request, "nonconformance/procedures.html", procedures=paged(request, listed, "name", "scope"))


@page(*STAFF)
def procedure(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, RepairProcedure, pk)
    uses = paged(request, found.uses.prefetch_related("pieces").order_by("-pk"))
    return show(request, "nonconformance/procedure.html", procedure=found, uses=uses)
