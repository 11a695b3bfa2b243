from typing import Any

from django import forms

from core.errors import CastlineError
from core.ledger.writing import Stale
from core.pages.fields import QuantityField, RowsField
from core.pages.forms import EditForm, ServiceForm
from core.units import Measure, System
from design import specs
from design.profiles import services
from design.profiles.models import OwnProfile, choices
from design.specs.profile import Definition


class ProfileForm(EditForm):
    service = services.save_profile
    subject_name = "profile"
    model = OwnProfile
    names = ("source", "full_name", "edition", "in_use")
    source = forms.CharField(label="Profile to copy", widget=forms.Select, initial=specs.DEFAULT)

    def prepare(self) -> None:
        super().prepare()
        if self.subject:
            del self.fields["source"]
            return
        self.title, self.button = "Copy a specification", "Make the copy"
        self.intro = "Then change its rules one by one. A job keeps the rules that it started with."
        self.fields["source"].widget.choices = choices()
        self.initial["source"] = self.request.GET.get("source", specs.DEFAULT)


def _size(label: str, *, required: bool = False) -> QuantityField:
    return QuantityField(Measure.LENGTH, "0 in", "12 in", label=label, required=required)


class RuleForm(ServiceForm):
    """One form for every rule: its `key`, in the query string or the body, decides what the value is."""

    title = "Change a rule"
    done = "Saved. Jobs opened from now on take this value."
    service = services.set_rule
    subject_name = "profile"

    key = forms.CharField(max_length=80, widget=forms.HiddenInput)  # type: ignore[assignment]
    # Until the key is known. It lets a number from the API through as a number.
    value = QuantityField(Measure.RATIO, "-1e9", "1e9", required=False)
    bands = RowsField(
        {
            "up_to": QuantityField(Measure.SPAN, "1 ft", "300 ft", label="For pieces up to", required=False),
            "plus": _size("Over", required=True),
            "minus": _size("Under", required=True),
            "per": QuantityField(Measure.SPAN, "1 ft", "300 ft", label="For each", required=False),
            "cap": _size("At most"),
        },
        label="Tolerance",
        help_text="The first row that is long enough for a piece applies; leave the last row's length empty. "
        "Give “For each” where the tolerance grows with the length of the piece.",
        required=False,
        shown=2,
        most=8,
    )
    clause = forms.CharField(
        label="Clause that gives it",
        max_length=80,
        required=False,
        help_text="With none, a new value is shown as a plant default: it does not keep the old clause.",
    )
    edition = forms.CharField(label="Edition of that document", max_length=150, required=False)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        key = str(self.data.get("key") or self.request.GET.get("key", ""))
        self.definition = definition = specs.catalogue().get(key)
        if definition is None:
            if self.is_bound:
                del self.fields["value"]
            return
        self.rule, shipped = self.subject.profile.rules[key], specs.load(self.subject.base)
        self.title, self.intro = definition.label_in(self.system), f"Now: {self._told(definition, self.rule)}."
        if self.rule != shipped.rules[key]:
            self.intro += f" In {shipped.title}: {self._told(definition, shipped.rules[key])}."
        del self.fields["value" if definition.tolerance else "bands"]
        name, value = "bands" if definition.tolerance else "value", self.rule.value
        if not definition.tolerance:
            self.fields["value"] = _value_field(definition, definition.optional or shipped.rules[key].value is None)
            value = _worded(value)
        self.initial = {
            "key": key,
            "seen": services.digest(self.rule),
            name: value,
        }
        if self.api and self.is_bound:
            # A value that is left out stays as it is. Only an explicit null lifts a limit.
            self.resend(name, _worded(self.data.get(name, value)))

    def _told(self, definition: Definition, rule: specs.Rule) -> str:
        return definition.text(rule.value, self.system) + (f" ({rule.clause})" if rule.clause else "")

    def arguments(self) -> dict[str, Any]:
        given, definition = super().arguments(), self.definition
        if bands := given.pop("bands", None):
            given["value"] = [{key: size for key, size in band.items() if size is not None} for band in bands]
        value = given.get("value")
        if definition and not (definition.measure or definition.choices or definition.tolerance):
            value = {"yes": True, "no": False}.get(value or "")
        return given | {"value": None if value == "" else value}

    def refuse(self, error: CastlineError) -> None:
        super().refuse(error)
        if isinstance(error, Stale) and self.definition and not self.api:
            rule = self.subject.profile.rules[self.definition.key]
            self.resend("seen", services.digest(rule))

    def next_url(self, saved: Any) -> str:
        return f"{saved.get_absolute_url()}#{self.data['key']}"


def _worded(value: Any) -> Any:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _value_field(definition: Definition, optional: bool) -> forms.Field:
    words: dict[str, Any] = {"label": "Value", "required": not optional}
    if measure := definition.measure:
        # The service knows the rule's own range.
        unit = measure.unit(System.US)
        low = f"{'-1e9' if measure is Measure.TEMPERATURE else 0} {unit}"
        return QuantityField(measure, low, f"1e9 {unit}", help_text="Empty for no limit." if optional else "", **words)
    options = [*([""] if optional else []), *(definition.choices or ("yes", "no"))]
    return forms.ChoiceField(choices=[(option, option) for option in options], **words)
