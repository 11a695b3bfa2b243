from design.jobs.models import Job
from tests.helpers import pdf_text


def download(tablet):
    tablet.log_in("owner")
    tablet.sees("River bridge")
    assert "City ramp" not in tablet.page.content()
    tablet.look("owner")
    with tablet.page.expect_download() as download:
        tablet.page.get_by_role("link", name="Download PDF").click()
    text = pdf_text(download.value.path().read_bytes())
    assert all(
        words in text
        for words in ("Certificate of compliance", "H-42", "121'-1 1/4\"", "The gap at the pier takes it.")
    )
    assert tablet.page.goto(Job.objects.get(number="J-2").get_absolute_url()).status == 404
