from io import BytesIO
from unicodedata import normalize

from pypdf import PdfReader
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Spacer

from core.pdf import Report
from core.pdf_words import Words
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


def test_lines_break_between_words_and_within_one_only_if_it_is_too_long():
    words = Words("aa bb  cc\n\n" + "0" * 12, ParagraphStyle("fixed", fontName="Courier", fontSize=10, leading=12))
    # Courier's letters are 0.6 of its size, so 31 points hold five.
    assert (words.wrap(31, 1000), words.lines) == ((31, 72), ["aa bb", "cc", "", "00000", "00000", "00"])


def test_a_cell_longer_than_a_page_goes_on_to_the_next():
    assert "line 199" in printed("\n".join(f"line {number}" for number in range(200)))


def test_a_table_has_its_header_once_on_each_page():
    for lead in range(6):
        report = Report("Title", "", "Footer", System.US)
        report.table(["Header"], [["one"]] * lead + [["a\nb\nc\nd\ne\nf"]] * 12)
        assert [page.extract_text().count("Header") for page in PdfReader(BytesIO(report.render())).pages] == [1, 1]


def test_a_table_that_just_fills_the_last_page_leaves_no_blank_one():
    for room in range(560, 680, 3):
        report = Report("Title", "", "Footer", System.US)
        report.story.append(Spacer(0, room))
        report.table(["Words"], [["Last"]])
        assert "Last" in PdfReader(BytesIO(report.render())).pages[-1].extract_text()
