import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.background import runs
from design.marks.models import Revision

HEADINGS = "Mark,Section,Length,Release strength,Design strength,Unit weight,Size,Stress,Grade,Strands,Height,Temporary"
PIECE = 'B1,BIII-48,80,"4,500","6,000",150,{},187,250'


@pytest.fixture
def bring_in(job, api):
    def send(*lines):
        caller, file = api("engineer"), SimpleUploadedFile("marks.csv", "\n".join([HEADINGS, *lines]).encode())
        run = caller.post(f"/api/v1/jobs/{job.pk}/marks/spreadsheet/", {"file": file}, "multipart").json()
        assert "id" in run, run
        runs.catch_up()
        return caller.get(f"/api/v1/runs/{run['id']}/").json()["message"]

    return send


@pytest.mark.parametrize("size", ["0.5 in", "1/2", '"1/2"""', "0.50", "12.7", "13 mm"])
def test_a_mark_keeps_its_strand_s_size_and_grade_and_its_temporary_rows(bring_in, size):
    bring_in(f"{PIECE.format(size)},16,2,", ",,,,,,,,,2,36.5,yes")
    design = Revision.objects.get().design
    assert (design.strand.area, design.concrete.release_strength) == (0.144, 4.5)  # BDM Table 2.11-1
    assert [(row.count, row.temporary) for row in design.rows] == [(16, False), (2, True)]


def test_a_mistake_is_placed_on_its_own_line(bring_in):
    said = bring_in(PIECE.format("0.5"), ",,,,,,,,,16,2", ",,,,,,,,,2,60")
    assert "Line 4, column 11 (Height): This puts the strand outside" in said
    said = bring_in(f"{PIECE.format('0.5')},16,2", "B1,,81,,,,,,,2,4")
    assert "Line 3, column 3 (Length): An earlier line" in said
