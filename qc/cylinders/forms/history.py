from typing import Any

from core.pages.forms import FactForm, SignForm
from core.people.models import Plant
from core.units import System
from plant.resources.models import Instrument, Kind
from qc.cylinders import services
from qc.cylinders.calc.sizes import LARGE, SMALL
from qc.cylinders.models import PastResult, Rebound, SizePair, size_names


class MixFactForm(FactForm):
    subject_name = "mix"

    def prepare(self) -> None:
        super().prepare()
        if not self.corrects:
            del self.fields["left_out"]
            self.initial["made_on"] = Plant.current().day()


class PastResultForm(MixFactForm):
    title = "Add a past result"
    intro = "Breaks of this mix that belong to no cast here. They count in its statistics, and hold no piece."
    service = services.record_past_result
    model = PastResult
    names = ("made_on", "sample", "size", "release", "first", "second", "third", "left_out")

    def prepare(self) -> None:
        super().prepare()
        size: Any = self.fields["size"]
        size.choices = [("", ""), *size_names(self.system).items()]


def pair_labels(system: System) -> dict[str, str]:
    return {"small": f"{SMALL[system]} strength", "standard": f"{LARGE[system]} strength"}


class SizePairForm(MixFactForm):
    title = "Add a side-by-side pair"
    intro = "A cylinder of each size from one batch, cured alike and broken together."
    service = services.record_size_pair
    model = SizePair
    names = ("made_on", "sample", "small", "standard", "left_out")

    def prepare(self) -> None:
        super().prepare()
        for name, label in pair_labels(self.system).items():
            self.fields[name].label = label


class ReboundForm(MixFactForm):
    title = "Add a rebound reading"
    intro = "The mean rebound number of the concrete, and what its cylinders broke at."
    service = services.record_rebound
    model = Rebound
    names = ("made_on", "sample", "hammer", "age", "number", "strength", "left_out")

    def prepare(self) -> None:
        super().prepare()
        field: Any = self.fields["hammer"]
        field.queryset = Instrument.objects.filter(kind=Kind.REBOUND_HAMMER)
        field.help_text = "Hammers are added under Plant."


class ApproveSizesForm(SignForm):
    title = "Approve the size correlation"
    intro = (
        "From now on, breaks of this mix's small cylinders are divided by the ratios above."
        " Earlier tests stay as they were judged."
    )
    button = "Approve"
    service = services.approve_sizes
    subject_name = "mix"
