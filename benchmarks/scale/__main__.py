import argparse
import json
import os
import socket
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

USERS, SECONDS, WARM_UP = 20, 10, 12


class Plant:
    def __init__(self, port, about):
        self.port, self.about, self.pulls = port, about, cycle(about["pulls"])

    def visit(self, path):
        """Seconds taken, and queries made."""
        if path.endswith("after-a-reading"):
            self.visit(self.about["visits"]["saving a strand reading"])
        body = json.dumps(next(self.pulls)) if path.endswith("readings/") else None
        who = {"Cookie": self.about["owner"]} if path.endswith("owner") else {}
        link, start = HTTPConnection("127.0.0.1", self.port, timeout=120), time.perf_counter()
        link.request("POST" if body else "GET", path, body, self.about["headers"] | who)
        answer = link.getresponse()
        said = answer.read()
        link.close()
        assert answer.status in (200, 201), (path, answer.status, said[:300])
        return time.perf_counter() - start, int(answer.headers.get("X-Queries", 0))

    def rate(self, paths):
        start = time.monotonic()

        def user(number):
            count = 0
            while time.monotonic() < start + SECONDS:
                self.visit(paths[(number + count) % len(paths)])
                count += 1
            return count

        with ThreadPoolExecutor(USERS) as pool:
            return sum(pool.map(user, range(USERS))) / (time.monotonic() - start)


@contextmanager
def serving(folder, pieces, postgres):
    home, database = folder / str(pieces), f"castline_scale_{pieces}"
    url = urlsplit(postgres)._replace(path=database).geturl() if postgres else ""
    environment = os.environ | {"CASTLINE_HOME": str(home), "DATABASE_URL": url}
    if not home.exists():
        if postgres:
            with psycopg.connect(postgres, autocommit=True) as server:
                server.execute(f"CREATE DATABASE {database}")
        subprocess.run([sys.executable, "-m", "benchmarks.scale.generate", str(pieces)], env=environment, check=True)
    about = json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.scale.visits"], env=environment))
    with socket.create_server(("127.0.0.1", 0)) as listening:
        command = f"-m gunicorn castline.wsgi --workers 2 --threads 4 --preload --log-level error --bind fd://{listening.fileno()}"
        environment["DJANGO_SETTINGS_MODULE"] = "benchmarks.scale.site"
        with subprocess.Popen(
            [sys.executable, *command.split()], env=environment, pass_fds=[listening.fileno()]
        ) as server:
            try:
                yield Plant(listening.getsockname()[1], about)
            finally:
                server.terminate()


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale")
    parser.add_argument("folder", type=Path, help="where the two plants are kept, or are to be made")
    parser.add_argument("--pieces", type=int, nargs=2, default=[5_000, 50_000])
    parser.add_argument("--samples", type=int, default=60)
    parser.add_argument("--postgres", metavar="URL", help="a server on which to make the two databases")
    parser.add_argument("--no-load", action="store_true")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        plants = small, large = [
            stack.enter_context(serving(arguments.folder, size, arguments.postgres)) for size in arguments.pieces
        ]
        print(f"Each cell: on {small.about['pieces']:,} pieces, then on {large.about['pieces']:,}.\n")
        print("| Request | Queries | Median, ms | Ratio | 95th percentile, ms |\n| --- | --- | --- | --- | --- |")
        for name in small.about["visits"]:
            # In turn, so that the machine's other work falls on both alike.
            turns = [
                [one.visit(one.about["visits"][name]) for one in plants] for _ in range(WARM_UP + arguments.samples)
            ]
            taken = list(zip(*turns[WARM_UP:], strict=True))
            times = [[1000 * seconds for seconds, _ in one] for one in taken]
            medians = [statistics.median(one) for one in times]
            queries = ", ".join(str(statistics.median_low(count for _, count in one)) for one in taken)
            slow = ", ".join(f"{statistics.quantiles(one, n=20)[-1]:.0f}" for one in times)
            print(
                f"| {name} | {queries} | {medians[0]:.0f}, {medians[1]:.0f} | {medians[1] / medians[0]:.2f} | {slow} |",
                flush=True,
            )
        if not arguments.no_load:
            plain = [path for path in large.about["visits"].values() if not path.endswith(("a-reading", "afresh"))]
            mixed, empty = large.rate(plain), large.rate(["/empty/"])
            print(
                f"\nRequests a second, {USERS} users, large plant: {mixed:.0f} of these, {empty:.0f} of an empty view."
            )


main()
