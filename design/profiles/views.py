from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from core.pages.display import system_of
from core.pages.views import find, page, paged, show
from core.people.access import visible
from core.roles import STAFF
from design import specs
from design.profiles.forms import RuleForm
from design.profiles.listing import listing
from design.profiles.models import OwnProfile


@page(*STAFF)
def profiles(request: HttpRequest) -> HttpResponse:
    own = paged(request, visible(OwnProfile, request.user), "full_name")
    return show(request, "profiles/profiles.html", own=own, shipped=[specs.load(name) for name in specs.names()])


@page(*STAFF)
def shipped(request: HttpRequest) -> HttpResponse:
    if (name := request.GET.get("name", specs.DEFAULT)) not in specs.names():
        raise Http404
    return _show(request, specs.load(name), None)


@page(*STAFF)
def profile(request: HttpRequest, pk: int) -> HttpResponse:
    own = find(request, OwnProfile, pk)
    return _show(request, own.profile, own)


def _show(request: HttpRequest, found: specs.Profile, own: OwnProfile | None) -> HttpResponse:
    words = request.GET.get("find", "")[:100]
    rules = listing(found, system_of(None), unset=own is not None, words=words)
    base = own and specs.load(own.base)
    editing = own and getattr(request.user, "role", None) in RuleForm.roles()
    return show(
        request, "profiles/profile.html", profile=found, own=own, base=base, editing=editing, words=words, **rules
    )


@page(*RuleForm.roles())
def rule(request: HttpRequest, pk: int) -> HttpResponse:
    own = find(request, OwnProfile, pk)
    form = RuleForm.of(request, own)
    if form.definition is None:
        return redirect(own)
    return form.respond() or show(request, "pages/form_page.html", own, form=form)
