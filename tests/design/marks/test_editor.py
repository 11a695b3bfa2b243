import re
import tomllib
from dataclasses import asdict
from pathlib import Path

import pytest
from django.urls import reverse
from pytest import approx

from castline.dashboard.todo.design import due
from castline.demo.designs import BULB_TEE
from core.ledger.models import Entry
from core.units import System
from design import engine
from design.engine.tables import MarkTable, PointLoadTable, RowTable
from design.marks import inputs, keys, services
from design.marks.reports import revision_pdf
from design.marks.review import Review
from design.rigs.services import save_rig
from tests.design.marks.pages import as_sent
from tests.helpers import pdf_text, words

EXAMPLES = Path(__file__).parents[3] / "examples" / "marks"
MOVE = {"right_overhang": "4 ft", "strength": "6 ksi", "prestress": "300 kip", "camber": "-0.3 in", "sweep": "1 in",
        "placement": "0.3 in", "impact": "10%", "wind": "5 psf", "owner_approved": True}  # fmt: skip
GEAR = {"cable_angle": "60 deg", "devices": 2, "device_capacity": "30 kip", "crane_capacity": "90 kip"}
EVERY_KEY = {
    "mark": "X <b>", "length": "60 ft", "harp_point": "7.3 m", "bearing": "5 in",
    "section": {"shape": "outline", "name": "Tub", "family": "box", "bulb_tee": True, "web_width": "5 in",
                "points": [["-18 in", "0 in"], ["18 in", "0 in"], ["18 in", "30.5 in"], ["-18 in", "30.5 in"]],
                "voids": [[[f"{x} in", f"{y} in"] for x, y in ((a, 8), (a + 9, 8), (a + 9, 24), (a, 24))]
                          for a in (-12, 3)]},
    "rows": [{"count": 6, "height": "2 in"}, {"count": 2, "height": "4 in", "end_height": "20 in"},
             {"count": 2, "height": "2 in", "debond": "3 ft", "lateral": ["-7.5 in", "7.5 in"]},
             {"count": 2, "height": "28 in", "temporary": True}],
    "point_loads": [{"at": "30 ft", "weight": "730 lb"}],
    "concrete": {"release_strength": "5 ksi", "design_strength": "7 ksi", "unit_weight": "125 pcf",
                 "modulus_unit_weight": "120 pcf", "release_modulus": "3200 ksi", "aggregate_factor": 0.9,
                 "aggregate": "sand-lightweight", "aggregate_size": "3/4 in"},
    "strand": {"size": "15.2 mm", "stress": "187 ksi", "grade": 250, "time_to_release": "18 h",
               "jacking_stress": "190 ksi"},
    "reinforcement": {"bonded_area": "0 in2", "splitting_area": "2 in2", "yield_strength": "75 ksi"},
    "storage": {"age": "45 d", "humidity": 55, "volume_to_surface": "3 in", "dunnage": "2 ft"},
    "lifting": MOVE | GEAR | {"overhang": 0, "roll_axis_height": "-2 in"},
    "hauling": MOVE | {"overhang": "3 ft", "age": "30 d", "roll_stiffness": "50000 kip*in/rad", "track": "96 in",
                       "roll_center_height": "20 in", "soffit_height": "60 in", "superelevation": 0.08,
                       "crown_slope": 0, "speed": "10 mph", "turn_radius": "120 ft", "max_weight": "100 kip",
                       "max_length": "100 ft", "max_width": "12 ft", "max_height": "14 ft"},
    "handling": GEAR | {"points": ["10 ft", "50 ft"], "strength": "5 ksi", "suction": False},
}  # fmt: skip


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def leaves(value):
    if isinstance(value, dict | list | tuple):
        return [leaf for item in (value.values() if isinstance(value, dict) else value) for leaf in leaves(item)]
    return [approx(value, rel=1e-9, abs=1e-8) if isinstance(value, float) else value]


def test_the_editor_has_every_key_of_the_file():
    tables = {"rows": RowTable, "point_loads": PointLoadTable}
    for name, field in MarkTable.model_fields.items():
        kinds = getattr(field.annotation, "__args__", [field.annotation])
        tables |= [(name, kind) for kind in kinds if hasattr(kind, "model_fields")]
    in_file = {f"{name}.{key}" for name, table in tables.items() for key in table.model_fields}
    in_file |= MarkTable.model_fields.keys() - tables.keys()
    on_page = {group.path(key) for group in (*keys.TABLES, *keys.LISTS) for key in group.keys}
    assert in_file - on_page == {"spec", "section.shape"} and on_page < in_file
    labels = [key.label for group in keys.TABLES for key in group.keys]
    assert len(set(labels)) == len(labels)


@pytest.mark.parametrize("units", ["US", "SI"])
def test_any_mark_survives_the_editor_and_the_export(crew, job, visit, units):
    type(job).objects.update(units=units)
    client = visit("engineer")
    for data in (EVERY_KEY, example("pile-si"), example("plain-panel") | {"handling": {}}):
        first = services.save_mark(by=crew.engineer.person, job=job, data=data)
        url = reverse("mark-revise", args=[first.mark_id])
        page = client.post(url, as_sent(client.get(url)), follow=True)
        assert "No input changed" in words(page)
        exported = tomllib.loads(client.get(reverse("revision-file", args=[first.mark.latest().pk])).text)
        assert leaves(asdict(engine.parse_mark(exported))) == leaves(asdict(first.design))
    assert "X <b>" in pdf_text(revision_pdf(job.marks.get(name="X <b>").latest()))


def test_the_preview_draws_what_it_can_names_mistakes_and_saves_nothing(mark, visit):
    client, url, entries = visit("engineer"), reverse("mark-preview", args=[mark.job_id]), Entry.objects.count()
    typed = as_sent(client.get(reverse("mark-revise", args=[mark.pk])))
    assert "Every check passes" in words(client.post(url, typed))
    assert "at most 2.400 ksi" in words(client.post(url, typed | {"concrete_release_strength": "4000"}))
    for change, said in [
        ({"concrete_release_strength": "5.8"}, "Release strength : This cannot be right: it must be from 1,000 psi"),
        ({"harp_point": "70"}, "End to harp point : This is past midspan"),
        ({"rows-1-lateral": "1; x"}, "Row 1, Places across: “x” is not a length"),
        ({"handling_points": "5; 400"}, "Stripping points : Number 2: This cannot be right"),
        ({"concrete_design_strength": ""}, "The results need: design strength"),
    ]:
        page = client.post(url, typed | change)
        assert said in words(page) and "The section with its strands" in page.text and "passes" not in page.text
    outline = {"section": "outline", "section_family": "girder", "section_points": "0 0\n10,0\n3 1/2"}
    assert "Line 3: give two lengths" in words(client.post(url, typed | outline))
    assert Entry.objects.count() == entries


def test_changes_name_what_moved_and_nothing_else():
    rows = [*BULB_TEE["rows"][:2], {"count": 2, "height": "5 in"}, *BULB_TEE["rows"][2:-1]]
    after = BULB_TEE | {"rows": rows, "length": "36.8808 m", "bearing": "6.01 in", "storage": {"age": "9 d"}}
    assert inputs.changes(BULB_TEE, after, System.US) == [
        ("End to bearing centre", "6 in", "6.01 in"),
        ("Age in storage", "—", "9.0 d"),
        ("Row 3", "—", "strands: 2; height: 5 in"),
        ("Row 10, removed", "strands: 2; height: 20 in; end height: 70 in", "—"),
    ]


def test_a_new_revision_flags_the_casts_that_use_the_old_one(crew, mark, cast, visit, api):
    old, client = mark.approved(), visit("engineer")
    answer = api("engineer").post(f"/api/v1/marks/{mark.pk}/revisions/", {"bearing": "8 in", "note": "Wider pad"})
    assert answer.status_code == 201, answer.data
    page = words(client.get(mark.get_absolute_url()))
    assert f"use an earlier revision. {cast} : 3 pieces to rev. 1" in page and "bearing centre 6 in 8 in" in page
    assert not any(todo.alert for todo in due())
    services.approve(signer=crew.engineer, revision=mark.latest())
    assert [todo.url for todo in due() if todo.alert] == [cast.get_absolute_url()]
    assert "no longer current" in words(client.get(old.get_absolute_url()))


def test_the_report_of_an_approved_revision_is_not_worked_out_again(mark, monkeypatch, visit):
    monkeypatch.setattr(engine, "check_mark", None)
    text = pdf_text(visit("technician").get(reverse("revision-report", args=[mark.approved().pk])).content)
    for expected in ("PASS: all", "Governing cases", "Assumptions", "Demo engineer", "BDM 8.6.7.1", "4,617 ksi"):
        assert expected in text


def test_what_the_search_finds_can_be_saved_and_approved(crew, job, visit):
    first = services.save_mark(by=crew.engineer.person, job=job, data=example("long-girder") | {"length": "138 ft"})
    assert "NOBODY: not for casting" in pdf_text(revision_pdf(first))
    rig, client = save_rig(by=crew.engineer.person, name="Soft", roll_stiffness=38_000), visit("engineer")
    page = client.get(reverse("revision-search", args=[first.pk]), {"rig": rig.pk})
    assert "No truck supports pass" in words(page) and "more temporary top strands" in words(page)
    url = f"{reverse('mark-revise', args=[first.mark_id])}?rig={rig.pk}&found=1"
    assert url in page.text.replace("&amp;", "&")
    client.post(url, as_sent(client.get(url)))
    second = first.mark.latest()
    assert second.design.rows[-1].temporary and second.design.hauling.roll_stiffness == 38_000
    assert Review.of(second).open_checks == []


def test_what_the_search_finds_leaves_no_uneven_overhang_behind(crew, job, visit):
    data = BULB_TEE | {"lifting": BULB_TEE["lifting"] | {"right_overhang": "1 ft"}}
    mark, client = services.save_mark(by=crew.engineer.person, job=job, data=data).mark, visit("engineer")
    url = f"{reverse('mark-revise', args=[mark.pk])}?found=1"
    client.post(url, as_sent(client.get(url)))
    assert (mark.latest().number, mark.latest().design.lifting.right_overhang) == (2, None)


@pytest.mark.parametrize("spec", ["aashto-lrfd", "wsdot"])
def test_an_si_job_shows_no_us_unit(crew, job, visit):
    type(job).objects.update(units="SI")
    first, client = services.save_mark(by=crew.engineer.person, job=job, data=BULB_TEE), visit("engineer")
    data = BULB_TEE | {"strand": BULB_TEE["strand"] | {"size": "0.6 in"}}
    second = services.save_mark(by=crew.engineer.person, job=job, data=data, based_on=first)
    pages = {"mark-revise": second.mark_id, "revision": second.pk, "job-specification": job.pk}
    texts = [words(client.get(reverse(name, args=[pk]))) for name, pk in pages.items()]
    texts.append(pdf_text(client.get(reverse("revision-report", args=[second.pk])).content))
    for text in texts:
        # In the working, "ft =" is the symbol of a stress.
        assert re.findall(r"\d (?:in|ft)\b(?! =)|\b(?:ksi|psi|kip|kcf|pcf)\b|°F|\d'-", text) == []
    assert "12.7 mm special" in texts[0] and "Strand size 12.7 mm 15.2 mm" in texts[1]


def test_a_copy_and_a_rig_are_shown_as_typed_and_saved_to_the_last_digit(crew, job, mark, visit):
    type(job).objects.update(units="SI")
    save_rig(by=crew.engineer.person, name="Soft", roll_stiffness=38_000)
    client, url = visit("engineer"), f"{reverse('mark-new', args=[job.pk])}?like={mark.latest().pk}"
    page = client.get(url)
    sent = as_sent(page)
    assert sent["strand_stress"] == "1396"  # 202.5 ksi × 6.894757
    assert 'data-values="4293|609.6|' in page.text  # 38,000 kip·in × 0.1129848
    assert "BT-72, 1829 mm deep" in page.text
    client.post(url, sent | {"mark": "Copy", "hauling_roll_stiffness": "4293"})
    copy = job.marks.get(name="Copy").latest().design
    assert (copy.strand.stress, copy.hauling.roll_stiffness) == approx((202.5, 38_000), rel=1e-10)


def test_a_mark_that_lacks_its_lift_point_names_the_field(crew, job, visit):
    data = {key: value for key, value in BULB_TEE.items() if key != "lifting"}
    first, client = services.save_mark(by=crew.engineer.person, job=job, data=data), visit("engineer")
    assert "Lifting is checked: missing. Give “End to lift point”." in words(client.get(first.get_absolute_url()))
    assert "End to lift point needed for approval" in words(client.get(reverse("mark-new", args=[job.pk])))


def test_a_weight_is_read_in_pounds_or_kilograms(crew, job):
    data = BULB_TEE | {"hauling": BULB_TEE["hauling"] | {"max_weight": "50 t"}}
    checks = Review.of(services.save_mark(by=crew.engineer.person, job=job, data=data)).checks
    weight = next(check for check in checks if check.id == "hauling.weight")
    assert [weight.limit_text(system) for system in System] == ["at most 110,231 lb", "at most 50,000 kg"]
