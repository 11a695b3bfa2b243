from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from core import clock
from core.errors import Refused
from core.fields import one_of
from core.ledger.models import Attachment
from core.ledger.records import Recorded
from core.ledger.writing import record, writing
from core.roles import Role
from core.units import System

UNITS = [(System.US.value, "US customary"), (System.SI.value, "SI")]
_of_request: ContextVar["Plant | None"] = ContextVar("plant", default=None)


class Plant(Recorded):
    """There is one."""

    name = models.CharField(max_length=150)
    time_zone = models.CharField(max_length=60, default="UTC", help_text="Times are typed and shown in this zone.")
    units = models.CharField(
        max_length=2, choices=UNITS, default=System.US.value, help_text="For equipment. Each job has its own."
    )
    is_demo = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("people")

    @classmethod
    def current(cls) -> "Plant":
        return _of_request.get() or cls.objects.first() or cls(name="Castline")

    @classmethod
    @contextmanager
    def read_once(cls) -> Iterator["Plant"]:
        """For the length of a request, in which a dozen parts ask for it."""
        token = _of_request.set(cls.objects.first())
        try:
            yield cls.current()
        finally:
            _of_request.reset(token)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def day(self, moment: datetime | None = None) -> date:
        """The plant's date at a moment, or today."""
        return (moment or clock.now()).astimezone(self.zone).date()

    def time_text(self, moment: datetime) -> str:
        return f"{moment.astimezone(self.zone):%Y-%m-%d %H:%M %Z}"


class Owner(Recorded):
    """An agency or company that buys pieces and audits their records."""

    name = models.CharField(max_length=150, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("people")


class People(BaseUserManager["Person"]):
    def get_by_natural_key(self, username: str | None) -> "Person":
        # Tablets capitalise the first letter.
        return self.get(username__iexact=username)

    def create_superuser(self, username: str, password: str | None = None, name: str = "") -> "Person":
        """What `manage.py createsuperuser` calls. It makes a manager."""
        person = Person(username=username, name=name or username, role=Role.MANAGER)
        person.set_password(password)
        with writing():
            return record(person, "person.added", None)


class Person(AbstractBaseUser, Recorded):
    username = models.CharField(max_length=60, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField("full name", max_length=150, help_text="As it is to stand under a signature.")
    role = models.CharField(max_length=20, choices=Role)
    owner = models.ForeignKey(
        Owner, models.PROTECT, null=True, blank=True, help_text="For the owner role only: whose jobs this person sees."
    )
    email = models.EmailField("e-mail", blank=True)
    is_active = models.BooleanField("may log in", default=True)

    objects: ClassVar[People] = People()
    unrecorded = ("password", "last_login")
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            one_of("role", Role, "person_role"),
            models.UniqueConstraint(
                Lower("username"), name="person_username", violation_error_message="This username is taken."
            ),
            models.CheckConstraint(
                condition=models.Q(role=Role.OWNER, owner__isnull=False)
                | (~models.Q(role=Role.OWNER) & models.Q(owner=None)),
                name="person_owner",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("people")

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        raise Refused("A person who leaves is disabled, never deleted.")

    @property
    def at_plant(self) -> bool:
        return self.role != Role.OWNER

    def credentials_now(self) -> list["Credential"]:
        held = list(Credential.objects.filter(person=self))
        today = Plant.current().day() if held else date.min
        return [one for one in held if one.holds_on(today)]


class Token(Recorded):
    """An API key. Only its SHA-256 is kept."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)


class Qualification(models.TextChoices):
    PCI_1 = "pci-1", "PCI Level I"
    PCI_2 = "pci-2", "PCI Level II"
    PCI_3 = "pci-3", "PCI Level III"
    ACI_FIELD = "aci-field", "ACI Field Testing, Grade I"
    ACI_STRENGTH = "aci-strength", "ACI Strength Testing"
    LICENCE = "licence", "Engineer's licence"
    AGENCY = "agency", "Agency qualification"


PCI_LEVELS = (Qualification.PCI_1, Qualification.PCI_2, Qualification.PCI_3)


class Term(Recorded):
    """A certificate that holds for a time, both of its end days included."""

    number = models.CharField("certificate number", max_length=60, blank=True)
    issued_on = models.DateField()
    expires_on = models.DateField("last day", null=True, blank=True)
    document = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=models.Q(expires_on=None) | models.Q(expires_on__gte=models.F("issued_on")),
                name="%(app_label)s_%(class)s_term",
            )
        ]

    def holds_on(self, day: date) -> bool:
        return self.issued_on <= day <= (self.expires_on or date.max)


class Credential(Term):
    """A person's certificate. A renewal is another one, so that it can be told what was held on any day."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="credentials")
    kind = models.CharField("certificate", max_length=20, choices=Qualification)

    class Meta(Term.Meta):
        verbose_name = "person's certificate"
        ordering = ["issued_on", "pk"]
        constraints = [*Term.Meta.constraints, one_of("kind", Qualification, "credential_kind")]

    def __str__(self) -> str:
        number = f" no. {self.number}" if self.number else ""
        return f"{self.get_kind_display()}{number}, {f'to {self.expires_on}' if self.expires_on else 'for life'}"

    def get_absolute_url(self) -> str:
        return reverse("credentials")

    @property
    def line(self) -> str:
        """Certificates of one line stand in for each other: a higher PCI level makes renewing a lower one needless."""
        return "pci" if self.kind in PCI_LEVELS else self.kind
