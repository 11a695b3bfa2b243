"""The home page's to-dos, and what it keeps between visits."""

from django.urls import reverse

from castline.dashboard.day import PARTS
from castline.demo import build
from core.people.services import save_owner
from core.roles import STAFF
from plant.resources.services import save_bed
from plant.stressing.services import approve
from qc.holds.services import sign_pre_pour
from tests.helpers import words


def todos(caller):
    return {one["words"]: one["page"] for one in caller.get("/api/v1/todo/").json()}


def test_looking_only_for_one_roles_work_misses_none_of_it_and_no_alert(db):
    build("America/Chicago")
    everything = [step for part in PARTS for step in part.due()]
    assert any(step.alert for step in everything)
    for role in STAFF:
        found = [step for part in PARTS for step in part.due([role])]
        wanted = [step for step in everything if step.alert or role in step.roles]
        assert [step for step in found if step.alert or role in step.roles] == wanted


def test_each_step_of_a_cast_leads_to_its_own_form(crew, cast, api, time):
    technician, engineer = api("technician"), api("engineer")
    assert todos(technician)["Prepare the stressing sheet"] == reverse("sheet-new", args=[cast.pk])
    sheet = crew.prepare(cast)
    assert todos(engineer)["Review the stressing sheet"] == sheet.get_absolute_url()
    assert not any("stressing sheet" in one for one in todos(technician))
    crew.stress(approve(signer=crew.engineer, sheet=sheet))
    crew.walk_the_line(cast)
    assert "Sign pre-pour" in todos(technician)
    sign_pre_pour(signer=crew.technician, cast=cast)
    assert todos(technician)["Log the batches"] == reverse("batch-new", args=[cast.pk])
    crew.pour(cast)
    time.advance(hours=18)
    assert todos(technician)["Upload the cure log"] == reverse("log-new", args=[cast.pk])
    crew.cure(cast)
    assert todos(technician)["Break the release cylinders"] == reverse("breaks-new", args=[cast.pk])
    assert todos(api("owner")) == {}


def test_what_is_left_to_set_up_follows_each_write(manager, visit):
    client = visit("manager")
    assert "Add an owner" in words(client.get("/"))
    save_owner(by=manager, name="County")
    assert "Add an owner" not in words(client.get("/"))


def test_a_pieces_page_follows_a_write_to_what_it_waits_for(crew, released, visit):
    piece, client = released.live_pieces()[0], visit("technician")
    assert "dimensions, camber and sweep" in words(client.get(piece.get_absolute_url()))
    crew.inspect(piece)
    page = words(client.get(piece.get_absolute_url()))
    assert "strength, camber and sweep" in page and "dimensions, camber and sweep" not in page


def test_a_sheet_that_fails_its_checks_is_to_be_put_right_and_not_prepared_again(crew, manager, bed, cast, api):
    save_bed(by=manager, bed=bed, version=bed.version, hold_down_per_strand=None, hold_down_total=None)
    sheet, found = crew.prepare(cast), todos(api("manager"))
    assert found["Put the stressing sheet right"] == sheet.get_absolute_url()
    assert "Prepare the stressing sheet" not in found
