import os
import shutil
from pathlib import Path

import pytest
from django.core.servers.basehttp import WSGIRequestHandler
from playwright.sync_api import sync_playwright

from tests.browser.tablet import TABLET, Tablet

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def _hang_up_while_offline(tablet, monkeypatch):
    """Just after a reload, Chromium's offline mode can let a request through. So the server answers none."""
    parse = WSGIRequestHandler.parse_request

    def parse_or_hang_up(handler):
        handler.close_connection = True
        return not tablet.offline and parse(handler)

    monkeypatch.setattr(WSGIRequestHandler, "parse_request", parse_or_hang_up)


@pytest.fixture
def tablet(committing, live_server, time, monkeypatch):
    """Chromium at the size of a tablet. Set SCREENSHOTS to a folder to keep a picture of each page."""
    found = os.environ.get("CHROMIUM") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH, and CHROMIUM is not set.")
    # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=_QUIET)
        page = browser.new_page(viewport=TABLET, has_touch=True, base_url=live_server.url)
        pictures = os.environ.get("SCREENSHOTS")
        tablet = Tablet(page, live_server.url, Path(pictures) if pictures else None)
        _hang_up_while_offline(tablet, monkeypatch)
        yield tablet
        if pictures:
            page.screenshot(path=Path(pictures) / "last.png", full_page=True)
        browser.close()
    assert tablet.faults == []
