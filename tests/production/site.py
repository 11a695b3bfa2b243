"""A plant in processes of its own, on the database that the tests run on."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(found, what, seconds=120):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        with suppress(OSError):
            if result := found():
                return result
        time.sleep(0.2)
    raise AssertionError(f"Gave up waiting for {what}.")


class Site:
    def __init__(self, home, database_url):
        self.home, self.port, self.started, self.keys = home, free_port(), [], {}
        kept = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.environment = kept | {
            "CASTLINE_HOME": str(home),
            "DATABASE_URL": database_url,
            "PATH": f"{BIN}{os.pathsep}{kept['PATH']}",
            "PYTHONPATH": str(ROOT),
            "no_proxy": "127.0.0.1",
        }

    def run(self, command, **more):
        words = shlex.split(command) if isinstance(command, str) else command
        done = subprocess.run(words, env=self.environment | more, cwd=self.home.parent, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.strip()

    def python(self, code):
        return self.run(
            ["python", "-c", f"import django; django.setup()\n{code}"], DJANGO_SETTINGS_MODULE="castline.settings"
        )

    def start(self, command, **more):
        log = self.home.parent / f"{len(self.started)}.log"
        with log.open("w") as file:
            options = {"env": self.environment | more, "cwd": self.home.parent, "stdout": file, "stderr": file}
            process = subprocess.Popen(shlex.split(command), start_new_session=True, **options)
        process.log = log
        self.started.append(process)
        return process

    def serve(self, command="", **more):
        more["GUNICORN_CMD_ARGS"] = f"--bind 127.0.0.1:{self.port}"
        process = self.start(command or f"castline serve --port {self.port}", **more)
        until(lambda: self.call("/health/")[0] == 200, "the site")
        return process

    def redis(self):
        port = free_port()
        process = self.start(f"redis-server --bind 127.0.0.1 --port {port} --save '' --appendonly no")
        until(lambda: socket.create_connection(("127.0.0.1", port)).close() is None, "Redis")
        self.environment["CELERY_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
        return process

    def kill(self, process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def call(self, path, body=None, *, by="technician", key="", file=None, raw=False):
        """The status and the reply."""
        address = f"http://127.0.0.1:{self.port}{path if path[0] == '/' else '/api/v1/' + path}"
        headers = {
            "Authorization": f"Token {self.keys.get(by, by)}",
            "Idempotency-Key": key,
            "Content-Type": "application/json",
        }
        data = None if body is None else json.dumps(body).encode()
        if file:
            mark = uuid.uuid4().hex
            headers["Content-Type"] = f"multipart/form-data; boundary={mark}"
            about = 'Content-Disposition: form-data; name="file"; filename="file.csv"'
            data = f"--{mark}\r\n{about}\r\n\r\n{file}\r\n--{mark}--\r\n".encode()
        try:
            answer = _DIRECT.open(urllib.request.Request(address, data, headers), timeout=90)
        except urllib.error.HTTPError as error:
            answer = error
        with answer:
            return answer.status, answer.read() if raw else json.load(answer)

    def get(self, path, **more):
        status, reply = self.call(path, **more)
        assert status == 200, reply
        return reply

    def finished(self, started, by="technician"):
        status, run = started
        assert status in (201, 202), run

        def over():
            found = self.get(f"runs/{run['id']}/", by=by)
            return found if found["status"] in ("done", "failed") else None

        found = until(over, run["title"])
        assert found["status"] == "done", found
        return found

    def verify(self):
        assert "The ledger is whole" in self.run("castline verify")
