import pytest

from core.background import runs
from core.background.models import Run
from core.errors import BadInput
from core.people.models import Owner
from core.people.services import save_owner
from tests.helpers import words


def add_owner(run, *, name):
    run.report(0.5, "Half way")
    with run.finishing():
        run.url = save_owner(by=run.by, name=f"{name} {Owner.objects.count()}").get_absolute_url()


def overtaken(run):
    """Its worker is taken for dead, and another does the work, while it is only slow."""
    add_owner(Run.objects.get(pk=run.pk), name="Quick")
    add_owner(run, name="Slow")


def refuse(run):
    with run.finishing():
        save_owner(by=run.by, name="Half saved")
        raise BadInput("Line 3 is wrong.")


def die(run):
    raise SystemExit


def test_a_task_delivered_twice_saves_once(manager, visit):
    run = runs.start(add_owner, by=manager, title="Adding", name="County")
    assert "Waiting" in words(visit("manager").get(run.get_absolute_url()))
    runs.perform(run.pk)
    runs.perform(run.pk)
    assert [owner.name for owner in Owner.objects.all()] == ["County 0"]
    assert "Open the result" in words(visit("manager").get(run.get_absolute_url()))


def test_of_two_workers_on_one_task_only_the_first_saves(manager):
    runs.perform(runs.start(overtaken, by=manager, title="Adding").pk)
    assert [owner.name for owner in Owner.objects.all()] == ["Quick 0"]
    assert Run.objects.get().status == "done"


def test_a_refusal_is_shown_and_nothing_is_saved(manager, visit):
    run = runs.start(refuse, by=manager, title="Adding")
    runs.catch_up()
    assert "Line 3 is wrong." in words(visit("manager").get(run.get_absolute_url()))
    assert not Owner.objects.exists()


def test_work_that_dies_is_tried_again_and_then_given_up(manager, time):
    runs.start(die, by=manager, title="Dying")
    for _ in range(runs.MOST_TRIES):
        with pytest.raises(SystemExit):
            runs.catch_up()
        runs.catch_up()
        time.advance(minutes=4)
    runs.catch_up()
    assert Run.objects.get().status == "failed"
