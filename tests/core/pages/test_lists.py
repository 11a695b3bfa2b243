import csv
import io

import openpyxl

from core.pages import exports
from core.people.services import save_owner
from design.jobs.services import save_job
from qc.camber.services import record_camber


def rows(answer):
    return list(csv.reader(io.StringIO(answer.content.decode("utf-8-sig"))))


def test_an_export_has_every_page_of_the_filtered_list_with_text_kept_as_text(manager, visit, monkeypatch):
    monkeypatch.setattr("core.pages.views.PAGE_SIZE", 2)
    owner = save_owner(by=manager, name="County")
    for number, name in (("007", "=1+1 bridge"), ("1.10", "Łódź bridge"), ("12", "Ramp"), ("13", "Old bridge")):
        save_job(by=manager, number=number, name=name, owner=owner)
    browser = visit("manager")
    assert "007" not in browser.get("/jobs/?q=bridge").text

    found = rows(browser.get("/jobs/?q=bridge&export=csv"))
    assert [row[:2] for row in found] == [
        ["Job number", "Name"],
        ["13", "Old bridge"],
        ["1.10", "Łódź bridge"],
        ["007", "'=1+1 bridge"],
    ]
    sheet = openpyxl.load_workbook(io.BytesIO(browser.get("/jobs/?filter=1%2B1&export=xlsx").content)).active
    assert [(cell.value, cell.data_type) for cell in sheet[2][:2]] == [("007", "s"), ("=1+1 bridge", "s")]
    assert browser.get("/jobs/?export=csv&table=9").status_code == 404

    monkeypatch.setattr(exports, "MOST_ROWS", 3)
    assert "Filter it first" in browser.get("/jobs/?export=csv").text


def test_an_owner_exports_their_own_jobs_alone(job, manager, visit):
    save_job(by=manager, number="J-2", name="Ramp", owner=save_owner(by=manager, name="City"))
    assert [row[0] for row in rows(visit("owner").get("/jobs/?export=csv"))] == ["Job number", "J-1"]


def test_buttons_are_left_out_of_an_export(manager, visit):
    assert rows(visit("manager").get("/people/?export=csv"))[1][:4] == ["manager", "manager", "Manager", "Active"]
    assert "Edit" not in visit("manager").get("/people/?export=csv").text


def test_the_api_gives_what_changed_since_and_both_sides_of_a_stale_edit(manager, api, time):
    caller = api("manager")
    county, city = (caller.post("/api/v1/owners/", {"name": name}).json() for name in ("County", "City"))
    time.advance(hours=2)
    assert caller.patch(f"/api/v1/owners/{county['id']}/", {"name": "Shire", "version": county["version"]}).json()

    def since(moment):
        return [one["id"] for one in caller.get(f"/api/v1/owners/?changed_since={moment}").json()["results"]]

    assert since("2026-03-17T14:00Z") == [county["id"], city["id"]]
    assert since("2026-03-17T16:00+01:00") == [county["id"]]
    assert caller.get("/api/v1/owners/?changed_since=lately").status_code == 400

    stale = caller.patch(f"/api/v1/owners/{county['id']}/", {"name": "Parish", "version": county["version"]})
    assert (stale.status_code, stale.json()["saved"]["name"], stale.json()["sent"]["name"]) == (409, "Shire", "Parish")


def test_checks_are_exported_with_their_values_and_a_corrected_one_says_so(crew, piece, visit):
    wrong = piece.camber_readings.last()
    right = {"camber": wrong.camber, "sweep": 0.25, "measured_at": wrong.measured_at}
    record_camber(by=crew.engineer.person, piece=piece, corrects=wrong, reason="Misread", **right)
    header, *found = rows(visit("owner").get(f"/pieces/{piece.pk}/?export=csv&list=all&filter=sweep"))
    found = [dict(zip(header, row, strict=True)) for row in found]
    sweeps = {(row["Value"], row["Status"]) for row in found if row["What"].startswith("Sweep")}
    assert sweeps >= {("1/4 in", "Pass"), ("3/8 in", "Pass; Corrected later")}

    header, *found = rows(visit("owner").get(f"/pieces/{piece.pk}/timeline/?export=csv&list=0&filter=misread"))
    (told,) = (dict(zip(header, row, strict=True)) for row in found)
    assert told["Status"] == "Corrected" and "from 3/8 in to 1/4 in" in told["Details"]
    assert told["When"].startswith("2026-")
    assert visit("owner").get(f"/pieces/{piece.pk}/?export=csv&list=99").status_code == 404
