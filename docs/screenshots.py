"""Take the manual's pictures from a fresh demo plant: `python -m docs.screenshots`."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

IMAGES = Path(__file__).parent / "images"
# The demo tells the same story each time, so its records keep their numbers.
PICTURES = {
    "technician": {
        "home": "/",
        "strands": "/casts/6/strands/",
        "release": "/casts/4/release/",
        "cure": "/casts/4/cure/",
    },
    "engineer": {"mark": "/marks/1/", "sheet": "/casts/7/sheet/", "as-built": "/pieces/7/as-built/"},
    "manager": {"schedule": "/casts/schedule/", "readiness": "/audit/"},
    "owner": {"owner": "/", "timeline": "/pieces/2/timeline/"},
}
_QUIET = ["--disable-background-networking", "--disable-component-update"]


def main() -> None:
    command = [sys.executable, "-m", "castline", "demo", "--port", "0"]
    elsewhere = ("DATABASE_URL", "CELERY_BROKER_URL")
    settings = {name: value for name, value in os.environ.items() if name not in elsewhere}
    with (
        tempfile.TemporaryDirectory() as home,
        subprocess.Popen(command, env=settings | {"CASTLINE_HOME": home}, stdout=subprocess.PIPE, text=True) as demo,
    ):
        try:
            said = ""
            for line in demo.stdout or ():
                said += line
                if "http://" in line:
                    return take(said)
            sys.exit("The demo did not start.")
        finally:
            demo.terminate()


def take(said: str) -> None:
    """`said` is what `castline demo` printed: the passwords and the address."""
    site = re.findall(r"http://\S+", said)[0]
    passwords = dict(re.findall(r"^  (\w+) +(\S+)$", said, re.MULTILINE))
    IMAGES.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=_QUIET)
        for role, pictures in PICTURES.items():
            page = browser.new_page(viewport={"width": 820, "height": 1180}, has_touch=True, base_url=site)
            page.goto("/")
            page.get_by_label("Username").fill(role)
            page.get_by_label("Password").fill(passwords[role])
            page.get_by_role("button", name="Log in").click()
            page.wait_for_url(site)
            for name, path in pictures.items():
                keep(page, name, path)
            page.close()


def keep(page: Page, name: str, path: str) -> None:
    reply = page.goto(path)
    if not (reply and reply.ok):
        sys.exit(f"The demo has no page at {path} for the picture {name}.")
    bottom = page.evaluate("document.querySelector('main').getBoundingClientRect().bottom")
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    picture = picture.crop((0, 0, picture.width, min(picture.height, round(bottom))))
    # A palette keeps the file small.
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
