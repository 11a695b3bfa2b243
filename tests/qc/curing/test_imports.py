from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from castline.demo.crew import steam_log
from core.background import runs
from core.errors import BadInput, Refused
from core.ledger import attachments
from core.ledger.models import Entry
from qc.curing.assigning import assign_channels
from qc.curing.checks import cure_checks, review
from qc.curing.imports import services
from qc.curing.models import CureLog, LogImport
from tests.helpers import hidden, words

# The pour was at 09:00 on the plant's clock.
STEADY = "\n".join(["Time,TC1,TC2", *(f"2026-03-17 {hour:02}:00,40,10" for hour in range(9, 20))]).encode()


@pytest.fixture
def start(crew, curing):
    def send(content, **more):
        file = attachments.Upload("log.csv", content)
        return services.start_import(by=crew.technician.person, cast=curing, file=file, **more)

    return send


def test_a_question_a_preview_and_a_choice_of_channels_before_anything_is_saved(curing, visit):
    browser, entries = visit("technician"), Entry.objects.count()
    page = browser.post(
        reverse("log-new", args=[curing.pk]), {"file": SimpleUploadedFile("a.csv", STEADY)}, follow=True
    )
    url = page.redirect_chain[-1][0]
    assert "Line 2, column 2: the file does not say whether 40" in words(page)
    wrong = browser.post(f"{url}?answer", {"unit": "degF"}, follow=True)
    page = browser.post(f"{url}?answer", {"unit": "degC"}, follow=True)
    assert ("104.0 °F" in words(page), "data:image/svg" in page.text, Entry.objects.count()) == (True, True, entries)
    assert "Save the cure log" in words(browser.get("/"))

    roles = {"channels-1-name": "TC1", "channels-1-role": "concrete"}
    roles |= {"channels-2-name": "TC2", "channels-2-role": "unused"}
    assert "read again since this preview" in words(browser.post(url, hidden(wrong) | roles))
    for _ in range(2):
        saved = browser.post(url, hidden(page) | roles, follow=True)
    assert "400 °C·h" in words(saved)
    assert [one.channel.name for one in review(curing).maturities] == ["TC1"]
    assert attachments.read(CureLog.objects.get().original) == STEADY


def test_a_draft_fits_its_columns_whatever_it_is_given(crew, curing):
    by, file = crew.technician.person, attachments.Upload(f"{'n' * 300}.csv", STEADY)
    draft = services.start_import(by=by, cast=curing, file=file)
    draft.clean_fields(exclude=["corrects", "run", "log", "channels", "notes", "problems"])
    with pytest.raises(BadInput, match="at most 4"):
        services.answer_import(by=by, draft=draft, unit="Celsius")
    with pytest.raises(BadInput, match="at most 500"):
        services.start_import(by=by, cast=curing, file=file, reason="r" * 501)


def test_every_bad_cell_is_listed_with_its_line_and_column(crew, curing, start, visit):
    lines = steam_log(curing.poured_at).decode().split("\n")
    for line in range(20, 100, 10):
        lines[line - 1] = lines[line - 1].replace("2026-03", "2026-33")
    draft = start("\n".join(lines).encode())
    assert [(one["line"], one["column"]) for one in draft.problems] == [(line, 1) for line in range(20, 100, 10)]
    assert "8 cells cannot be read" in words(visit("technician").get(draft.get_absolute_url()))
    with pytest.raises(Refused):
        services.save_import(by=crew.technician.person, draft=draft)
    assert not CureLog.objects.exists()


def test_a_long_file_is_read_in_the_background_and_its_draft_is_forgotten(curing, api, visit, monkeypatch, time):
    monkeypatch.setattr(services, "AT_ONCE", 100)
    caller, file = api("technician"), SimpleUploadedFile("a.csv", steam_log(curing.poured_at))
    draft = caller.post(f"/api/v1/casts/{curing.pk}/log-imports/", {"file": file}, format="multipart").json()
    url = f"/api/v1/log-imports/{draft['id']}/"
    assert (draft["status"], draft["run"]["status"], caller.post(f"{url}save/").status_code) == (
        "reading",
        "waiting",
        409,
    )
    assert "<progress" in visit("technician").get(reverse("log-import", args=[draft["id"]])).text
    runs.catch_up()
    assert [one["role"] for one in caller.get(url).json()["channels"]] == ["concrete", "concrete", "ambient"]
    log = caller.post(f"{url}save/", {"channels": [{"name": "Dead end (°F)", "role": "cylinder"}]}).json()
    assert [one["role"] for one in log["channels"]] == ["concrete", "cylinder", "ambient"]

    time.advance(days=8)
    services.forget_old_drafts()
    assert (LogImport.objects.count(), list(LogImport.folder().iterdir())) == (0, [])
    assert review(curing).governing.channel.name == "Live end (°F)"


def test_neither_a_second_import_nor_an_assignment_hides_an_overheated_channel(crew, curing, start):
    by, hot = crew.technician.person, steam_log(curing.poured_at, peak=195)
    first = services.save_import(by=by, draft=start(hot))
    assert services.save_import(by=by, draft=start(hot)) == first
    air = [{"name": name, "role": "ambient"} for name in ("Live end (°F)", "Dead end (°F)")]
    with pytest.raises(BadInput, match="on record as concrete"):
        services.save_import(by=by, draft=start(hot), channels=air)
    assign_channels(by=by, cast=curing, channels=air, grounds="They were in the steam.")
    assert not any(check.passed for check in cure_checks(curing, None))
    assert curing.nonconformances.get(topic="cure").status == "open"


@pytest.mark.parametrize("spec", ["nebraska"])
def test_an_old_reading_does_not_show_the_temperature_at_detensioning(crew, curing, time):
    def status():
        return next(check.status for check in cure_checks(curing, None) if check.id == "cure.detensioning")

    crew.cure(curing)
    assert status() == "pass"
    time.moment += timedelta(hours=2)
    assert status() == "missing"
