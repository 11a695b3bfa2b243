import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from html import unescape
from threading import Barrier

PASSWORD = "a made-up test password"


@contextmanager
def without_triggers(connection):
    """What someone with the database's own password can do."""
    from core.ledger import triggers

    with connection.cursor() as cursor:
        for verb in ("update", "delete", "replace", "truncate"):
            on = " ON ledger_entry" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS ledger_no_{verb}{on}")
    yield
    triggers.install(connection)


def hidden(response):
    """The hidden fields of a page's forms, as a browser would send them back."""
    found = re.findall(r'<input type="hidden" name="(\w+)"(?: value="([^"]*)")?', response.text)
    return {name: unescape(value) for name, value in found}


def words(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def at_once(*calls):
    """Run each call in a thread of its own, all starting together. An error is returned in place of a result."""
    from django.db import connection

    start = Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            return call()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def point(hold, subject):
    from plant.casts.models import Hold
    from qc.holds.points import HoldPoint

    return HoldPoint(Hold(hold), type(subject).objects.get(pk=subject.pk))


def blocking(hold, subject):
    """The checks that keep a hold point from being signed, with their statuses."""
    return {line.check.id: line.check.status for line in point(hold, subject).lines if not line.holds}


def decide(crew, nonconformance, disposition="accept"):
    from qc.nonconformance.services import dispose

    return dispose(signer=crew.engineer, nonconformance=nonconformance, disposition=disposition, grounds="Reviewed.")


def pdf_text(content):
    from io import BytesIO

    from pypdf import PdfReader

    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())
