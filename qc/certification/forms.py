from core.pages.forms import SignForm
from qc.certification import services
from qc.certification.models import Certificate


class ShipForm(SignForm):
    title = "Sign shipping"
    intro = "The piece is then shipped, and its certificate is issued to the owner."
    button = "Sign and ship"
    done = "Shipped. The certificate is issued."
    service = services.ship
    subject_name = "piece"
    model = Certificate
    names = ("carrier", "password")
