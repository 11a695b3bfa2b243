from core.pages.fields import DayField, QuantityField, RowsField
from core.pages.forms import EditForm, FactForm
from core.units import Measure, System
from design.rigs import services
from design.rigs.models import Rig, TiltTest


class RigForm(EditForm):
    service = services.save_rig
    subject_name = "rig"
    model = Rig
    names = ("name", "roll_stiffness", "roll_center_height", "soffit_height", "track", "max_weight")


class TiltTestForm(FactForm):
    title = "Record a tilt test"
    intro = (
        "Secure one end of a beam, and set the other on a narrow, hard strip on the vehicle's bolster. Move it off "
        "centre, say {} and {} each way, and read how far each end of the bolster moves. "
        "Test the tractor and the trailer one at a time (BDM 8.10.3)."
    )
    button = "Work out the stiffness"
    done = "Saved. The rig now has the stiffness that its tests give."
    offline = True
    service = services.record_tilt_test
    subject_name = "rig"
    model = TiltTest
    names = ("vehicle", "load", "gauge", "tested_on", "readings")
    tested_on = DayField(required=False, help_text="Empty means today.")
    readings = RowsField(
        {
            "eccentricity": QuantityField(Measure.LENGTH, "-72 in", "72 in", label="Load right of centre"),
            "left": QuantityField(Measure.LENGTH, "-24 in", "24 in", label="Left end down"),
            "right": QuantityField(Measure.LENGTH, "-24 in", "24 in", label="Right end down"),
        },
        help_text="Measure from where the bolster stood with the load centred. Left and up are negative.",
        label="Readings",
        shown=4,
        most=20,
    )

    def prepare(self) -> None:
        super().prepare()
        self.intro = self.intro.format(*(("250", "500 mm") if self.system == System.SI else ("10", "20 in")))
