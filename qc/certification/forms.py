from django.urls import reverse

from core.pages.fields import PasswordField, UploadField
from core.pages.forms import ServiceForm, SignForm
from qc.certification import services
from qc.certification.models import Certificate, Comment


class ShipForm(SignForm):
    title = "Sign shipping"
    intro = "The piece is then shipped, and its certificate is issued to the owner."
    button = "Sign and ship"
    done = "Shipped. The certificate is issued."
    service = services.ship
    subject_name = "piece"
    model = Certificate
    names = ("carrier", "password")

    def next_url(self, saved: Certificate) -> str:
        return reverse("piece", args=[saved.piece_id])


class ReissueForm(SignForm):
    title = "Re-issue the certificate"
    intro = "The new issue tells of every correction and non-conformance up to now. The old one is kept, as superseded."
    button = "Sign and re-issue"
    done = "The certificate is re-issued."
    service = services.reissue
    subject_name = "certificate"
    model = Certificate
    names = ("reason", "carrier", "password")
    seen = None  # type: ignore[assignment]

    def prepare(self) -> None:
        self.fields["reason"].required = True
        self.initial["carrier"] = self.subject.carrier


class SealForm(SignForm):
    title = "Supply a signing certificate"
    intro = "Certificates of compliance are signed with it from now on, until it expires or is withdrawn."
    button = "Use it"
    done = "PDFs are signed with this certificate from now on."
    service = services.supply_seal
    seen = None  # type: ignore[assignment]
    file = UploadField(100 * 1024, label="Certificate and key", help_text="A .p12 or .pfx file, up to 100 kB.")
    file_password = PasswordField(label="The file's passphrase", required=False)
    field_order = ["file", "file_password", "password"]


class WithdrawSealForm(ServiceForm):
    title = "Withdraw the signing certificate"
    intro = "Castline signs with one of its own from now on. What this one has signed stays signed."
    button = "Withdraw"
    done = "It is withdrawn."
    service = services.withdraw_seal
    subject_name = "seal"


class CommentForm(ServiceForm):
    title = "Comment on a piece"
    button = "Add the comment"
    done = "Your comment is added."
    service = services.comment
    subject_name = "piece"
    model = Comment
    names = ("text",)
