import pytest
from django.core.management import call_command
from django.urls import reverse

from core.errors import BadInput, Refused
from core.ledger.verify import verify
from core.people import services
from core.people.models import Person, Token
from tests.helpers import PASSWORD, words


def test_logging_in_ignores_the_usernames_letter_case(manager, client):
    assert client.post(reverse("login"), {"username": "Manager", "password": PASSWORD}).url == "/"


def test_five_wrong_passwords_lock_one_person_and_not_the_tablet(crew, client):
    def log_in(username, password):
        return client.post(reverse("login"), {"username": username, "password": password}).status_code

    assert [log_in(name, "wrong") for name in ("manager", "Manager", "MANAGER", "manager", "manager")][-1] == 429
    assert (log_in("manager", PASSWORD), log_in("engineer", PASSWORD)) == (429, 302)


def test_a_disabled_person_loses_their_session_and_their_key(crew, manager, visit, api):
    browser, caller, person = visit("technician"), api("technician"), crew.technician.person
    services.save_person(by=manager, person=person, version=person.version, is_active=False)
    assert (browser.get("/").status_code, caller.get("/api/v1/jobs/").status_code) == (302, 401)


def test_keys_are_stored_hashed_and_can_be_revoked(manager, client, api):
    key = services.issue_token(username="manager")
    assert key not in str(list(Token.objects.values()))
    assert client.get("/api/v1/jobs/", headers={"Authorization": f"Token {key}"}).status_code == 200
    assert api("manager").post(f"/api/v1/people/{manager.pk}/revoke/").status_code == 201
    assert client.get("/api/v1/jobs/", headers={"Authorization": f"Token {key}"}).status_code == 401


def test_the_last_manager_stays(manager):
    with pytest.raises(Refused, match="one manager"):
        services.save_person(by=manager, person=manager, version=manager.version, role="engineer")
    assert Person.objects.get().role == "manager"


@pytest.mark.parametrize(
    ("changes", "field"),
    [({"role": "owner"}, "owner"), ({"password": "short"}, "password"), ({"username": "MANAGER"}, "")],
)
def test_a_person_who_cannot_be_is_refused(manager, changes, field):
    fields = {"username": "new", "name": "New", "role": "engineer", "password": PASSWORD} | changes
    with pytest.raises(BadInput) as refusal:
        services.save_person(by=manager, **fields)
    assert refusal.value.field == field


def test_changing_a_password_needs_the_old_one_and_keeps_the_session(manager, visit):
    client, new = visit("manager"), dict.fromkeys(("new_password", "password_again"), "another made-up one")
    assert "not your password" in words(client.post(reverse("password"), {"password": "wrong", **new}))
    assert "Your password is changed" in words(
        client.post(reverse("password"), {"password": PASSWORD, **new}, follow=True)
    )
    assert Person.objects.get().check_password("another made-up one")


def test_a_person_is_never_deleted(manager, api):
    with pytest.raises(Refused, match="disabled, never deleted"):
        manager.delete()
    assert api("manager").delete(f"/api/v1/people/{manager.pk}/").status_code == 405


def test_createsuperuser_makes_a_manager_in_the_ledger(manager):
    call_command("createsuperuser", username="second", interactive=False, verbosity=0)
    assert (Person.objects.get(username="second").role, verify().problems) == ("manager", [])


def test_the_api_changes_the_plant_and_ones_own_password(crew, manager, api):
    caller = api("manager")
    change = {"units": "SI", "version": caller.get("/api/v1/plant/").json()["version"]}
    assert api("engineer").patch("/api/v1/plant/", change).status_code == 403
    assert caller.patch("/api/v1/plant/", change).json()["units"] == "SI"
    assert caller.patch("/api/v1/plant/", change | {"units": "US"}).status_code == 409

    new = dict.fromkeys(("new_password", "password_again"), "another long phrase")
    assert caller.post("/api/v1/password/", new | {"password": "a guess"}).status_code == 400
    assert caller.post("/api/v1/password/", new | {"password": PASSWORD}).status_code == 201
    assert Person.objects.get(pk=manager.pk).check_password("another long phrase")
