from typing import Any

from core.pages.forms import ServiceForm
from qc.curing.live import services
from qc.curing.models import Sensor


class SensorForm(ServiceForm):
    title = "New live sensor"
    intro = "Its readings go to whichever cast is curing on its bed. You will be shown its key once."
    button = "Make its key"
    service = services.add_sensor
    model = Sensor
    names = ("name", "bed", "thermometer")

    def prepare(self) -> None:
        if self.subject:
            del self.fields["bed"]
        elif (bed := self.request.GET.get("bed", "")).isdecimal():
            self.initial["bed"] = bed

    def arguments(self) -> dict[str, Any]:
        return {"bed": self.subject, **super().arguments()}


class RenewForm(ServiceForm):
    title = "Make a new key"
    intro = "The old key stops working. You will be shown the new one once."
    button = "Make a new key"
    service = services.renew_key
    subject_name = "sensor"


class RevokeForm(ServiceForm):
    title = "Revoke the key"
    intro = "The sensor can post no more. The readings that it has posted stay."
    button = "Revoke"
    done = "The key is revoked."
    service = services.revoke_key
    subject_name = "sensor"


class RecordForm(ServiceForm):
    title = "Put the live readings on record"
    button = "Put them on record now"
    done = "The live readings are on record."
    service = services.put_on_record
    subject_name = "cast"
