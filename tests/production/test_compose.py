"""The commands and health checks of docker/compose.yaml, run without Docker against real PostgreSQL and Redis."""

import json
import re
import socketserver
from threading import Thread

import pytest
import yaml

from tests.production.conftest import SERVER
from tests.production.site import ROOT, until

pytestmark = pytest.mark.skipif(not SERVER, reason="It needs DATABASE_URL.")
SERVICES = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]
# These name the containers' own addresses; the test has its own.
ADDRESSES = ("DATABASE_URL", "CELERY_BROKER_URL")


class Mailbox(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 \r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 \r\n")
                self.server.letters.append(b"".join(iter(self.rfile.readline, b".\r\n")).decode())
            self.wfile.write(b"250 \r\n")


@pytest.fixture
def mailbox():
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Mailbox) as server:
        server.letters, server.daemon_threads = [], True
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_an_import_an_alert_and_a_packet_go_through_the_worker(site, redis, mailbox, tmp_path):
    for name, value in SERVICES["web"]["environment"].items():
        if name not in ADDRESSES:
            site.environment[name] = re.sub(r"\$\{\w+:-(.*)\}", r"\1", value)
    site.environment |= {"EMAIL_HOST": "127.0.0.1", "EMAIL_PORT": str(mailbox.server_address[1]), "EMAIL_TLS": "0"}
    site.environment["CASTLINE_HEALTH"] = f"http://127.0.0.1:{site.port}/health/"
    site.run(SERVICES["upgrade"]["command"])
    web = site.serve(SERVICES["web"]["command"])
    site.python("""
from core.people.models import Person
from core.people.services import save_person
by, person = (Person.objects.get(username=name) for name in ("manager", "technician"))
save_person(by=by, person=person, version=person.version, email="technician@plant.example")
""")
    site.start(SERVICES["beat"]["command"])

    packs = "Pack,Heat,Diameter,Area,Modulus\nNEW-1,H1,0.5,0.153,28600\n"
    started = site.call("packs/import/", file=packs), site.call("jobs/1/packet/", {})
    assert [site.get(f"runs/{run['id']}/")["status"] for _, run in started] == ["waiting"] * 2, "no worker runs yet"
    site.start(SERVICES["worker"]["command"])
    for one in started:
        site.finished(one)
    assert "NEW-1" in [one["number"] for one in site.get("packs/")["results"]]
    (tmp_path / "packet.zip").write_bytes(site.get("jobs/1/packet/", raw=True))
    site.run("castline verify packet.zip")
    letter = until(lambda: next((one for one in mailbox.letters if "is silent" in one), None), "the alert")
    assert "technician@plant.example" in letter

    for name in ("web", "worker", "beat"):
        kind, *words = SERVICES[name]["healthcheck"]["test"]
        site.run(words if kind == "CMD" else ["sh", "-c", *words])
    logged = [json.loads(line) for line in web.log.read_text().splitlines() if line.startswith("{")]
    assert {"method": "POST", "path": "/api/v1/packs/import/", "status": 201, "user": "technician"}.items() <= logged[
        0
    ].items()
    site.verify()
