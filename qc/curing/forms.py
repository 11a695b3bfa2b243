from collections.abc import Mapping
from typing import Any

from django import forms

from core.pages.fields import RowsField, RowsInput, UploadField
from core.pages.forms import FactForm, ServiceForm, SignForm
from core.tables import LARGEST_FILE
from qc.curing import services
from qc.curing.assigning import assign_channels
from qc.curing.channel import Role
from qc.curing.checks import channels_of
from qc.curing.columns import MOST_CHANNELS
from qc.curing.models import Assignment, CureLog, StandIn
from qc.curing.standing_in import let_maturity_stand_in

ROLES = {
    Role.CONCRETE.value: "In the concrete",
    Role.CYLINDER.value: "In a cylinder",
    Role.AMBIENT.value: "In the air",
    Role.UNUSED.value: "Not in use",
}
UNITS = [("", ""), ("degF", "°F"), ("degC", "°C")]
DATE_ORDERS = [("", ""), ("MDY", "Month, day, year"), ("DMY", "Day, month, year"), ("YMD", "Year, month, day")]


class RolesInput(RowsInput):
    template_name = "curing/widgets/roles.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {"name": name, "rows": [row for row in value or () if isinstance(row, Mapping)], "roles": ROLES}


class RolesField(RowsField):
    """A role for each of the channels that its initial value names."""

    widget = RolesInput

    def __init__(self, **options: Any) -> None:
        columns = {
            "name": forms.CharField(label="Channel", max_length=200),
            "role": forms.ChoiceField(label="Where it is", choices=list(ROLES.items())),
        }
        help_text = "Only channels in the concrete are held to the limits, and the least mature of them governs."
        super().__init__(columns, shown=0, most=2 * MOST_CHANNELS, label="Channels", help_text=help_text, **options)


class LogForm(FactForm):
    """For the API: a file read and saved in one request, with no preview."""

    title = "Upload a cure log"
    service = services.upload_log
    subject_name = "cast"
    model = CureLog
    names = ("file", "unit", "date_order", "ambient", "thermometer")
    file = UploadField(LARGEST_FILE, label="Logger file")
    unit = forms.ChoiceField(label="Unit", required=False, choices=UNITS)
    date_order = forms.ChoiceField(label="Date order", required=False, choices=DATE_ORDERS)
    ambient = forms.CharField(label="Channels not in the concrete, with ; between", required=False, max_length=2000)

    def prepare(self) -> None:
        super().prepare()
        self.fields["file"].required = not self.corrects

    def clean_ambient(self) -> list[str]:
        return [name.strip() for name in self.cleaned_data["ambient"].split(";") if name.strip()]


class AssignForm(ServiceForm):
    title = "Assign channels"
    intro = "Say where each channel really was. A limit that one has broken already keeps its non-conformance."
    service = assign_channels
    subject_name = "cast"
    model = Assignment
    names = ("channels", "grounds")
    channels = RolesField()

    def prepare(self) -> None:
        found = channels_of(self.subject, live=True)
        self.initial["channels"] = [{"name": channel.name, "role": channel.role.value} for channel in found]


class StandInForm(SignForm):
    title = "Let maturity stand in"
    intro = "This is for a cast that has too few cylinders. Any release break, made now or later, outranks it."
    service = let_maturity_stand_in
    subject_name = "cast"
    model = StandIn
    names = ("grounds",)
