from django.conf import settings
from django.db import models
from django.urls import reverse

from core.ledger.models import Attachment, Signature
from core.ledger.records import Recorded
from plant.casts.models import Piece


class Seal(Recorded):
    """An X.509 certificate that PDFs are signed with. Its private key is a file beside the ledger's."""

    fingerprint = models.CharField(max_length=64)
    subject = models.CharField("made out to", max_length=500)
    issuer = models.CharField("issued by", max_length=500)
    expires_at = models.DateTimeField("expires")
    certificates = models.TextField()
    """In PEM: its own, then its issuers'."""
    ledger_key = models.CharField(max_length=64, blank=True)
    """The fingerprint of the plant's key that Castline made it for. Empty where the plant supplied it."""
    withdrawn = models.BooleanField(default=False)

    class Meta:
        verbose_name = "signing certificate"
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("seals")

    @property
    def supplied(self) -> bool:
        return not self.ledger_key


class Certificate(Recorded):
    """A piece's certificate of compliance. Its PDF is made once and kept: a change is another issue."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="certificates")
    number = models.CharField(max_length=60, unique=True)
    issued_at = models.DateTimeField("issued")
    carrier = models.CharField("carrier and truck", max_length=150, blank=True)
    document = models.OneToOneField(Attachment, models.PROTECT, related_name="+")
    ticket = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="shipping ticket"
    )
    """As it stood when the truck left. Only the first issue has it."""
    seal = models.ForeignKey(Seal, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="signed with")
    supersedes = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="successor")
    reason = models.CharField("reason for re-issuing", max_length=500, blank=True)
    signature = models.ForeignKey(Signature, models.PROTECT, null=True, blank=True, related_name="+")
    """Of whoever re-issued it. The first issue rests on the shipping hold point's."""

    job_path = "piece__cast__job"
    owners_see = True

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["piece"], condition=models.Q(supersedes=None), name="certificate_first"),
            models.CheckConstraint(
                condition=models.Q(supersedes=None) | (~models.Q(reason="") & models.Q(signature__isnull=False)),
                name="certificate_reissued",
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("piece-certificates", args=[self.piece_id])

    @property
    def superseded(self) -> bool:
        return hasattr(self, "successor")


class Comment(Recorded):
    """What an owner says about a piece, or the plant's reply. Both read them all."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="comments")
    text = models.TextField("comment", max_length=4000)
    written_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    written_at = models.DateTimeField()
    waits = models.BooleanField("waits for a reply", default=False, db_index=True)

    job_path = "piece__cast__job"
    owners_see = True

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Comment on {self.piece}"

    def get_absolute_url(self) -> str:
        return f"{reverse('timeline', args=[self.piece_id])}#comments"
