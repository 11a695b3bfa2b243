from django import forms

from core.pages.fields import CountField
from core.pages.forms import FactForm
from qc.tensioning import services
from qc.tensioning.calc import WIRES
from qc.tensioning.models import StrandReading, Temperatures


class TemperaturesForm(FactForm):
    title = "Temperatures"
    intro = "Strand that is colder than the concrete will lose force, so the targets depend on the difference."
    button = "Save the temperatures"
    service = services.record_temperatures
    subject_name = "sheet"
    model = Temperatures
    names = ("strand", "concrete")


class ReadingForm(FactForm):
    title = "Strand reading"
    button = "Save the reading"
    done = ""
    service = services.record_reading
    subject_name = "sheet"
    model = StrandReading
    names = ("strand", "gauge", "elongation", "basis", "broken_wires")
    broken_wires = CountField(label="Broken wires", min_value=0, max_value=WIRES, initial=0)

    def at_the_jack(self, strand: int, basis: str) -> None:
        """For the screen that shows one strand's target."""
        self.initial.update(strand=strand, basis=basis)
        self.fields["strand"].widget = forms.HiddenInput()
        self.fields["gauge"].widget.attrs["autofocus"] = True

    def next_url(self, saved: StrandReading) -> str:
        return f"{saved.get_absolute_url()}?after={saved.pk}#jack"
