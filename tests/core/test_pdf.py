from unicodedata import normalize

from core.pdf import Report
from core.units import System
from tests.helpers import pdf_text


def printed(*texts):
    report = Report("Title", "", "Footer", System.US)
    report.facts([])
    report.table(["Words"], [[text] for text in texts])
    return pdf_text(report.render())


def test_formulas_and_names_have_their_letters():
    texts = ["√ ∫ · ² − ≤ ≥ ± × αβγδεθλμπρσφψ ΔΣ", "Łódź Nguyễn Şahin Ștefan Þórður Œuvre Dvořák Kőrösi"]
    text = printed(*texts, normalize("NFD", "Trần"), "a → b")
    assert all(one in text for one in (*texts, "Trần", "→"))


def test_markup_is_printed_and_not_obeyed():
    typed = "<b>&amp; <img src='x'/> <font name='None'>"
    assert typed in printed(typed)


def test_a_cell_longer_than_a_page_goes_on_to_the_next():
    assert "line 199" in printed("\n".join(f"line {number}" for number in range(200)))
