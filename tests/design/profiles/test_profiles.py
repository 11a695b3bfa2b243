import pytest
from django.urls import reverse
from pytest import approx

from core.checks import PLANT_DEFAULT
from core.errors import BadInput, Forbidden
from core.ledger.models import Entry
from core.units import System
from design import specs
from design.jobs.services import save_job
from design.profiles import services
from design.profiles.forms import RuleForm
from design.specs.amending import amended
from tests.design.marks.pages import as_sent
from tests.helpers import hidden, words

SHIPPED = specs.load("aashto-lrfd").rules


@pytest.fixture
def own(manager):
    return services.save_profile(by=manager, source="wsdot", full_name="Washington 2025", edition="2025 edition")


def amend(key, value, clause="", edition="", now=None):
    return amended(key, value, clause, edition, now=now or SHIPPED[key], shipped=SHIPPED[key], system=System.US)


def test_a_value_keeps_a_source_only_while_the_source_gives_it():
    key, old = "release.compression", SHIPPED["release.compression"]
    assert amend(key, 0.7) == specs.Rule(0.7, PLANT_DEFAULT)
    cited = amend(key, 0.7, "County 4.2", "County standards, 2024")
    assert (cited.clause, cited.edition) == ("County 4.2", "County standards, 2024")
    assert amend(key, 0.68, now=cited) == specs.Rule(0.68, PLANT_DEFAULT)
    assert amend(key, 0.7, now=cited) == cited and amend(key, 0.65, now=cited) == old
    assert amend(key, 0.7, old.clause, "10th edition").clause == "LRFD 5.9.2.3.1a (10th edition)"
    with pytest.raises(BadInput, match=r"in that edition, gives 0\.65"):
        amend(key, 0.7, old.clause, old.edition)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("release.compression", 65),
        ("release.compression", None),
        ("release.compression", float("nan")),
        ("strand.transfer_length", 0),
        ("strand.cover", 38),
        ("cylinders.release_count", 0),
        ("pour.warmest", 160),
        ("concrete.modulus", "guess"),
        ("strand.bundling", "yes"),
        ("tolerance.girder.length", [{"plus": 1, "minus": 1, "up_to": 600}]),
        ("tolerance.girder.length", [{"plus": 1, "minus": 1}, {"plus": 2, "minus": 2}]),
    ],
)
def test_a_value_that_cannot_be_meant_is_refused(key, value):
    with pytest.raises(BadInput):
        amend(key, value)


@pytest.mark.parametrize("name", specs.names())
def test_every_shipped_value_could_have_been_typed(name):
    for key, rule in specs.load(name).rules.items():
        assert amended(key, rule.value, "", "", now=rule, shipped=rule, system=System.US) == rule


def test_each_kind_of_rule_saves_untouched_as_no_change(own, visit):
    client, entries = visit("manager"), Entry.objects.count()
    kinds = {(one.measure, bool(one.choices), one.tolerance, own.profile.rules[key].value is None): key
             for key, one in specs.catalogue().items()}  # fmt: skip
    for key in kinds.values():
        url = f"{reverse('profile-rule', args=[own.pk])}?key={key}"
        assert client.post(url, as_sent(client.get(url))).status_code == 302, key
    assert Entry.objects.count() == entries


def test_a_job_keeps_the_version_that_it_started_with(job, own, manager, crew, visit, api):
    def open_job(number):
        return save_job(by=manager, number=number, name="Bridge", owner=job.owner, spec=own.name)

    earlier, client = open_job("J-2"), visit("manager")
    url = f"{reverse('profile-rule', args=[own.pk])}?key=tolerance.girder.length"
    bands = {"bands-1-up_to": "80", "bands-1-plus": "1/2", "bands-1-minus": "1/4",
             "bands-2-plus": "1/8", "bands-2-minus": "1/8", "bands-2-per": "10", "bands-2-cap": "1 1/4"}  # fmt: skip
    mine, theirs = hidden(client.get(url)), hidden(client.get(url))
    assert "up to 80'-0\"" in words(client.post(url, mine | bands, follow=True))
    assert "Someone changed this rule" in words(client.post(url, theirs | bands | {"bands-1-plus": "1"}))
    rules = f"/api/v1/specifications/{own.pk}/rules/"
    for sent in ({"key": "cure.peak", "value": "150 degF"}, {"key": "strand.bundling", "value": "no"}):
        assert api("manager").post(rules, sent).status_code == 201
    assert api("manager").post(rules, {"key": "cure.peek", "value": "1"}).status_code == 400

    later = open_job("J-3").profile
    assert [later.tolerance("tolerance.girder.length", 12 * feet) for feet in (80, 90, 120)] == [
        (0.25, 0.5), (1.125, 1.125), (1.25, 1.25),
    ]  # fmt: skip
    assert later.number("cure.peak") == approx(65.556, abs=0.001) and not later.flag("strand.bundling")
    assert later.clause("cure.peak") == PLANT_DEFAULT
    earlier.refresh_from_db()
    assert earlier.profile.rules == specs.load("wsdot").rules
    with pytest.raises(Forbidden):
        RuleForm.service(by=crew.engineer.person, profile=own, key="cure.peak", value=70)


def test_a_copy_of_a_copy_stands_alone_and_a_retired_one_is_not_offered(own, manager, job):
    services.set_rule(by=manager, profile=own, key="hauling.impact", value=0.0)
    twin = services.save_profile(by=manager, source=own.name, full_name="wsdot", edition="2026")
    services.set_rule(by=manager, profile=own, key="hauling.impact", value=0.2)
    assert (twin.name, twin.profile.number("hauling.impact"), own.changes) == ("wsdot-2", 0, {})
    services.save_profile(by=manager, profile=own, version=own.version, in_use=False)
    with pytest.raises(BadInput, match="not a specification on offer"):
        save_job(by=manager, number="J-2", name="Bridge", owner=job.owner, spec=own.name)


def test_the_api_changes_a_rule_by_number_and_lifts_a_limit_only_when_told(own, api):
    caller, url = api("manager"), f"/api/v1/specifications/{own.pk}"

    def change(key, **sent):
        answer = caller.post(f"{url}/rules/", {"key": key, **sent})
        assert answer.status_code == 201, answer.data
        return next(rule for rule in caller.get(f"{url}/values/").json()["rules"] if rule["key"] == key)["value"]

    source = {"clause": "7.1", "edition": "Plant manual, 2026"}
    assert change("cure.peak", value=70) == 70
    assert change("cure.peak", **source) == 70
    assert change("cure.peak", value=None) is None
    assert change("tolerance.girder.recess", **source) == [{"plus": 0.25, "minus": 0.25}]
    assert change("strand.bundling", value=False) is False


def test_the_api_gives_a_job_s_rules_and_the_shipped_ones(job, api):
    rules = api("owner").get(f"/api/v1/jobs/{job.pk}/specification/").json()["rules"]
    (compression,) = (rule for rule in rules if rule["key"] == "release.compression")
    assert (compression["value"], compression["clause"]) == (0.6, "BDM 2.4.1")
    shipped = {one["name"]: one["rules"] for one in api("technician").get("/api/v1/specifications/shipped/").json()}
    assert (len(shipped), shipped["pci-bdm"]) == (7, rules)
