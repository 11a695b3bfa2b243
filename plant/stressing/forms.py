from django import forms

from core.pages.fields import CountField
from core.pages.forms import ServiceForm, SignForm
from plant.resources.models import Instrument, Kind
from plant.stressing import services
from plant.stressing.models import Sheet


class SheetForm(ServiceForm):
    title = "Prepare the stressing sheet"
    intro = "Seating and shortening come from the bed. An engineer other than you must sign the sheet."
    button = "Work the sheet"
    done = "The sheet is prepared."
    service = services.prepare
    subject_name = "cast"
    model = Sheet
    names = ("jack", "pack", "initial_force", "method", "harped", "splices")
    jack = forms.ModelChoiceField(Instrument.objects.filter(kind=Kind.JACK), label="Jack")
    splices = CountField(label="Splices in each strand", min_value=0, max_value=4, initial=0)

    def prepare(self) -> None:
        if last := self.subject.sheets.order_by("number").last():
            self.initial = {**forms.model_to_dict(last, self.names), "jack": last.calibration.instrument_id}


class ApproveForm(SignForm):
    title = "Sign this sheet"
    intro = "The crew will pull to these figures."
    button = "Sign the sheet"
    service = services.approve
    subject_name = "sheet"


class ReturnForm(ServiceForm):
    title = "Return the sheet"
    button = "Return it"
    done = "The sheet is returned."
    service = services.send_back
    subject_name = "sheet"
    comments = forms.CharField(label="What must change", max_length=2000, widget=forms.Textarea(attrs={"rows": 3}))
