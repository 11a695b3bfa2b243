"""Prints the requests to time on the plant in CASTLINE_HOME, with the log-ins and the key that they need."""

import json

from castline.commands import site

site.start()
site.migrate()

from django.test import Client

from core.people.models import Person
from core.people.services import issue_token
from plant.casts.models import Piece, Stage
from plant.stressing.models import Sheet, Status


def cookie(username):
    browser = Client()
    browser.force_login(Person.objects.get(username=username), "django.contrib.auth.backends.ModelBackend")
    return f"sessionid={browser.cookies['sessionid'].value}"


headers = {
    "Cookie": cookie("technician"),
    "Authorization": f"Token {issue_token(username='technician')}",
    "Content-Type": "application/json",
}
in_yard = Piece.objects.filter(stage=Stage.RELEASED).earliest("pk")
shipped = Piece.objects.filter(stage=Stage.SHIPPED).latest("pk")
sheet = Sheet.objects.filter(status=Status.APPROVED, cast__stage=Stage.PLANNED, readings__isnull=False).earliest("pk")
pulls = [one | {"confirmed": True} for one in sheet.readings.values("strand", "gauge", "elongation")[:40]]
visits = {
    "home page": "/",
    "the owner's home page": "/?owner",
    "list of pieces": "/pieces/",
    "list of casts": "/casts/",
    "list of jobs": "/jobs/",
    "non-conformances": "/nonconformances/",
    "search by serial number": f"/pieces/?q={in_yard.serial}",
    "search by mark": "/search/?for=B1",
    "search by date": f"/search/?for={in_yard.cast.pour_date}",
    "search by heat": f"/search/?for={sheet.pack.heat}",
    "a piece in the yard": in_yard.get_absolute_url(),
    "a shipped piece": shipped.get_absolute_url(),
    "API list of pieces": "/api/v1/pieces/",
    "saving a strand reading": f"/api/v1/sheets/{sheet.pk}/strand-readings/",
    "home page, straight after a reading": "/?after-a-reading",
    "a piece in the yard, with nothing kept": f"{in_yard.get_absolute_url()}?afresh",
    "home page, with nothing kept": "/?afresh",
}
about = {"pieces": Piece.objects.count(), "headers": headers, "owner": cookie("owner")}
print(json.dumps({**about, "visits": visits, "pulls": pulls}))
