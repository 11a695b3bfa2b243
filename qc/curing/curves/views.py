from django.http import HttpRequest, HttpResponse

from core.pages.display import system_of
from core.pages.views import find, page, paged, show
from core.roles import STAFF
from core.units import Measure, System
from core.units import show as text
from design import specs
from plant.resources.models import Mix
from qc.curing.curves import checking, drawings
from qc.curing.curves.forms import ApproveForm
from qc.curing.curves.services import to_approve
from qc.curing.models import Curve
from qc.curing.release import curve_checks
from qc.curing.strength import Fit, Form


@page(*STAFF)
def of_mix(request: HttpRequest, pk: int) -> HttpResponse:
    mix = find(request, Mix, pk)
    current = checking.curve_for(mix)
    return show(
        request,
        "curing/curves.html",
        mix,
        mix=mix,
        current=current,
        plot=current and drawings.curve_plot(current, [], system_of(mix)),
        curves=paged(request, mix.curves.select_related("mix"), "curing"),
    )


@page(*STAFF)
def curve(request: HttpRequest, pk: int) -> HttpResponse:
    found = find(request, Curve, pk)
    form, system = ApproveForm.of(request, found), system_of(found)
    if response := form.respond():
        return response
    checked = found.checking_breaks.select_related("test__cast").reverse()
    fresh = [] if found.lapse else checking.pending(found)
    listed = paged(request, checked)
    fits = [Fit.from_json(one) for one in found.fits]
    fitted = found.fit.band([maturity for maturity, _ in found.tests])[1]
    return show(
        request,
        "curing/curve.html",
        found,
        curve=found,
        status="lapsed" if found.approval_id and any(one.verdict.failed for one in fresh) else found.status,
        measure=found.counted_as.measure.name,
        form=form.showing(to_approve(found)),
        plot=drawings.curve_plot(found, [*fresh, *listed], system),
        residuals=drawings.residual_plot(found, system),
        fits=[(one, _constants(one, system)) for one in fits],
        tests=[(*pair, value, pair[1] - value) for pair, value in zip(found.tests, fitted.tolist(), strict=True)],
        breaks=[*fresh, *listed],
        page=listed,
        standing_in=curve_checks(found, specs.load(specs.DEFAULT)),
    )


def _constants(fit: Fit, system: System) -> str:
    first, second, *rest = fit.constants
    strength = text(first, Measure.STRENGTH, system)
    if fit.form is Form.LOGARITHMIC:
        return f"a = {strength}, b = {text(second, Measure.STRENGTH, system)}"
    names = ("k", "M0") if fit.form is Form.HYPERBOLIC else ("τ", "β")
    return f"Su = {strength}, {names[0]} = {second:.4g}, {names[1]} = {round(rest[0], 6):.4g}"
