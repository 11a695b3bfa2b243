"""Tags that every template has. Each reads the page's unit system from `system`."""

import base64
import re
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import Any

from django import template
from django.template import Context
from django.urls import resolve, reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import capfirst

from core import units
from core.checks import Check
from core.checks import verdict as worst
from core.pages import display
from core.working import Step

register = template.Library()

_TONES = {
    "good": ("pass", "signed", "approved", "closed", "shipped", "current", "ready"),
    "bad": ("fail", "open", "rejected", "held", "returned", "lapsed"),
    "wait": ("missing", "draft", "submitted", "waiting", "repair", "repaired", "stale", "covered"),
}
_TONE = {word: tone for tone, words in _TONES.items() for word in words}


@register.simple_tag(takes_context=True)
def show(context: Context, value: float | None, measure: str, extra: int = 0) -> str:
    return units.show(value, units.Measure[measure.upper()], context["system"], extra=extra)


@register.simple_tag(takes_context=True, name="range")
def allowed_range(context: Context, ends: tuple[float, float], measure: str) -> str:
    return units.show_range(*ends, units.Measure[measure.upper()], context["system"])


@register.simple_tag
def status(word: str, text: str = "") -> str:
    return format_html('<span class="status {}">{}</span>', _TONE.get(word, "plain"), capfirst(text or word))


@register.filter
def verdict(checks: Iterable[Check]) -> str:
    return worst(checks).value


@register.filter
def when(moment: datetime | None) -> str:
    return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}" if moment else "—"


@register.filter
def get(mapping: Any, key: Any) -> Any:
    return mapping.get(key)


@register.simple_tag(takes_context=True)
def value_of(context: Context, check: Check) -> str:
    return check.value_text(context["system"])


@register.simple_tag(takes_context=True)
def limit_of(context: Context, check: Check) -> str:
    return check.limit_text(context["system"])


@register.inclusion_tag("pages/checks.html", takes_context=True)
def checks(context: Context, checks: Iterable[Check]) -> dict[str, Any]:
    return {"checks": checks, "system": context["system"]}


@register.inclusion_tag("pages/working.html", takes_context=True)
def working(context: Context, steps: Iterable[Step]) -> dict[str, Any]:
    system = context["system"]
    return {"steps": [(step, step.value_text(system), step.terms_text(system)) for step in steps]}


def may_open(context: Context, url: str) -> bool:
    return context["user"].role in _roles(re.sub(r"(?<=/)\d+(?=[/.])", "1", re.split("[?#]", url)[0]))


@lru_cache(maxsize=1024)
def _roles(path: str) -> Any:
    """Finding a route takes half a millisecond, and a list has hundreds of links."""
    return getattr(resolve(path).func, "roles", ())


def _cell(context: Context, record: Any, name: str) -> str:
    text, value = display.text(record, name, context["system"]), getattr(record, name)
    if name in ("stage", "status", "state"):
        return status(value, text)
    return _link(context, value, text)


def _link(context: Context, record: Any, text: str) -> str:
    url = record.get_absolute_url() if hasattr(record, "get_absolute_url") else ""
    if url and record._meta.app_label != "people" and may_open(context, url):
        return format_html('<a href="{}">{}</a>', url, text)
    return text


@register.simple_tag(takes_context=True)
def link(context: Context, record: Any) -> str:
    """The record's name, linked where this person may open it."""
    return format_html("{}", _link(context, record, str(record)))


@register.inclusion_tag("pages/facts.html", takes_context=True)
def facts(context: Context, record: Any, names: str) -> dict[str, Any]:
    return {"facts": [(display.label(record, name), _cell(context, record, name)) for name in names.split()]}


@register.inclusion_tag("pages/table.html", takes_context=True)
def table(
    context: Context, records: Iterable[Any], names: str, empty: str = "None yet.", edit: str = ""
) -> dict[str, Any]:
    """One row per record, the first cell linking to it. `edit` names the route of its Edit button."""
    first, *rest = names.split()
    listed = list(records)
    return {
        "labels": [display.label(listed[0], name) for name in (first, *rest)] if listed else [],
        "rows": [
            [
                _link(context, record, display.text(record, first, context["system"])),
                *(_cell(context, record, name) for name in rest),
                *([action(context, "Edit", edit, record.pk, quiet=True)] if edit else []),
            ]
            for record in listed
        ],
        "edit": edit,
        "empty": empty,
        "page": records if hasattr(records, "paginator") else None,
        "request": context["request"],
    }


@register.simple_tag(takes_context=True)
def action(context: Context, text: str, route: str, *args: Any, quiet: bool = False) -> str:
    """A button, shown only to those whose role may open the route."""
    return go(context, text, reverse(route, args=args), quiet=quiet)


@register.simple_tag(takes_context=True)
def go(context: Context, text: str, url: str, quiet: bool = False) -> str:
    if not may_open(context, url):
        return ""
    return format_html('<a class="button{}" href="{}">{}</a>', " quiet" if quiet else "", url, text)


@register.simple_tag(takes_context=True)
def tab(context: Context, text: str, route: str, *args: Any, here: bool = False) -> str:
    url = reverse(route, args=args)
    if not may_open(context, url):
        return ""
    path = context["request"].path
    here = here or path == url or (not args and url != "/" and path.startswith(url))
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", text)


@register.simple_tag
def picture(drawing: Any, description: str) -> str:
    """As an image, so that nothing in a drawing's text can act on the page."""
    from core.charts import as_svg

    data = base64.b64encode(as_svg(drawing).encode()).decode()
    return format_html('<img class="drawing" alt="{}" src="data:image/svg+xml;base64,{}">', description, data)
