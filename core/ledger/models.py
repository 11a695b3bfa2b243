import json
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models

from core.errors import Refused
from core.ledger import canonical, keys
from core.ledger.records import PLANT_CHAIN, Recorded


class Chain(models.Model):
    """The signed head of one job's entries, or of the plant-wide ones."""

    name = models.CharField(max_length=40, primary_key=True)
    length = models.PositiveBigIntegerField(default=0)
    head = models.CharField(max_length=64, default=canonical.NO_HASH)
    key = models.CharField(max_length=64)
    signature = models.CharField(max_length=128)

    def message(self) -> bytes:
        return canonical.head_message(self.name, self.length, self.head)

    def signing_key(self) -> keys.Key | None:
        """The plant's key, if it signed this head."""
        key = keys.held(self.key)
        return key if key and key.signed(self.message(), self.signature) else None

    def is_signed(self) -> bool:
        return self.signing_key() is not None

    def trusted_key(self) -> keys.Key:
        if key := self.signing_key():
            return key
        raise Refused("The ledger's head is not signed with the plant's key. Run castline verify.")

    def sign_with(self, key: keys.Key) -> None:
        self.key, self.signature = key.fingerprint, key.sign(self.message())

    @classmethod
    def plant_key(cls) -> keys.Key:
        return (cls.objects.filter(name=PLANT_CHAIN).first() or cls()).trusted_key()


class Entry(models.Model):
    """Database triggers refuse UPDATE and DELETE on this table."""

    chain = models.CharField(max_length=40)
    number = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    by = models.CharField(max_length=150)
    event = models.CharField(max_length=60)
    kind = models.CharField(max_length=60)
    record_id = models.PositiveBigIntegerField()
    content = models.TextField()
    previous = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="entry_once_in_chain")]
        indexes = [models.Index(fields=["kind", "record_id"]), models.Index(fields=["kind", "at"])]

    @classmethod
    def about(cls, row: Recorded) -> "models.QuerySet[Entry]":
        return cls.objects.filter(kind=row._meta.label_lower, record_id=row.pk).order_by("number")

    def worked_hash(self) -> str:
        where = (self.previous, self.chain, self.number, canonical.instant(self.at))
        return canonical.entry_hash(*where, self.by, self.event, self.kind, self.record_id, self.content)


class Handover(Recorded):
    """A change of the plant's key: the two public keys, and the old one's signature over both."""

    old = models.CharField(max_length=64, unique=True)
    new = models.CharField(max_length=64)
    signature = models.CharField(max_length=128)

    class Meta:
        ordering = ["pk"]

    @classmethod
    def earlier_keys(cls) -> list[str]:
        """The fingerprints of the retired keys, newest first."""
        return [canonical.fingerprint(one.old) for one in cls.objects.reverse()]


class Chained(Recorded):
    """A row that belongs to the chain of whatever it was made for."""

    chain = models.CharField(max_length=40, default=PLANT_CHAIN)

    class Meta:
        abstract = True

    def chain_name(self) -> str:
        return self.chain


class Attachment(Chained):
    sha256 = models.CharField(max_length=64, db_index=True)
    name = models.CharField(max_length=200)
    size = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return self.name


class Signature(Chained):
    signer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    signer_name = models.CharField(max_length=150)
    role = models.CharField(max_length=20)
    credentials = models.TextField("certificates held", blank=True, default="")
    """The signer's certificates that were in force on that day."""
    at = models.DateTimeField()
    meaning = models.TextField()
    program = models.CharField(max_length=40)
    frozen_text = models.TextField()
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.signer_name} ({self.role})"

    @cached_property
    def frozen(self) -> dict[str, Any]:
        """What was signed: inputs, results and specification, as they stood."""
        return dict(json.loads(self.frozen_text))
