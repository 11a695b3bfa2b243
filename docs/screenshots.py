"""Take the manual's pictures from a fresh demo plant: `python -m docs.screenshots`."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).parent / "images"
PICTURES = {"home": "/"}


def main() -> None:
    command = [sys.executable, "-m", "castline", "demo", "--port", "0"]
    with (
        tempfile.TemporaryDirectory() as home,
        subprocess.Popen(command, env=os.environ | {"CASTLINE_HOME": home}, stdout=subprocess.PIPE, text=True) as demo,
    ):
        try:
            said = ""
            for line in demo.stdout or ():
                said += line
                if "http://" in line:
                    break
            take(re.findall(r"http://\S+", said)[0], re.findall(r"technician +(\S+)", said)[0])
        finally:
            demo.terminate()


def take(site: str, password: str) -> None:
    IMAGES.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        page = browser.new_page(viewport={"width": 1080, "height": 1000}, base_url=site)
        page.goto("/")
        page.get_by_label("Username").fill("technician")
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Log in").click()
        page.wait_for_url(site)
        for name, path in PICTURES.items():
            page.goto(path)
            page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
