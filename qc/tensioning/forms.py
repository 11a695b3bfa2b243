from typing import Any

from django import forms

from core.pages.fields import CountField
from core.pages.forms import FactForm
from core.pages.judging import QuestioningForm
from qc.tensioning import services
from qc.tensioning.calc import WIRES
from qc.tensioning.models import StrandReading, Temperatures


class TemperaturesForm(FactForm):
    title = "Temperatures"
    intro = "Strand that is colder than the concrete will lose force, so the targets depend on the difference."
    button = "Save the temperatures"
    offline = True
    service = services.record_temperatures
    subject_name = "sheet"
    model = Temperatures
    names = ("strand", "concrete")


class ReadingForm(QuestioningForm):
    title = "Strand reading"
    button = "Save the reading"
    done = ""
    service = services.record_reading
    subject_name = "sheet"
    model = StrandReading
    names = ("strand", "gauge", "elongation", "basis", "broken_wires", "dead_end_force")
    broken_wires = CountField(label="Broken wires", min_value=0, max_value=WIRES, initial=0)
    whole_gang = forms.BooleanField(label="The same gauge and elongation for the whole gang", required=False)

    def prepare(self) -> None:
        super().prepare()
        groups = self.parent.worked.groups
        if self.corrects or not groups[0].gang:
            del self.fields["whole_gang"]
        if not self.api and all(group.dead_end_force is None for group in groups) and not self.corrects:
            del self.fields["dead_end_force"]

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), "read_at": self.typed_at}

    def at_the_jack(self, strand: int, basis: str, *, unread: bool) -> None:
        """For the screen that shows one strand's target."""
        self.initial.update(strand=strand, basis=basis, whole_gang=unread)
        self.fields["gauge"].widget.attrs["autofocus"] = True

    def next_url(self, saved: StrandReading) -> str:
        return f"{saved.get_absolute_url()}?after={saved.pk}#jack"
