"""HTML and SVG figures show what the terminal shows: the same text, in the same colours."""

import gzip
import re
import tracemalloc
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rich.console import Console
from rich.text import Text

import nwsw
from nwsw.render.html_figure import html_fragment, html_page
from nwsw.render.svg_figure import svg_picture

GLOBINS = "data/hba_human.fa data/hbb_human.fa"
COLUMN_WIDTH, LINE_HEIGHT, MARGIN = 8.4, 18, 14
PLAIN = ("#000000", None, False)  # foreground, background and bold


def on_terminal(coloured):
    """Map each line and column to the character there and its look. Spaces are left out."""
    cells = {}
    for number, line in enumerate(coloured.split("\n")):
        column = 0
        for text, style, _ in Text.from_ansi(line).render(Console()):
            look = PLAIN
            if style:
                ink, paper = (c and c.get_truecolor().hex for c in (style.color, style.bgcolor))
                look = (ink or "#000000", paper, bool(style.bold))
            cells |= {(number, column + k): (c, *look) for k, c in enumerate(text) if c != " "}
            column += len(text)
    return cells


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.markup, self.tags, self.cells, self.text = markup, set(), {}, ""
        self.looks, self.line, self.column = [], -1, 0  # The newline after <pre> is not shown.
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "pre":
            self.looks.append(PLAIN)
        elif tag == "span":
            rule = re.search(rf"\.{dict(attributes)['class']} {{ (.*) }}", self.markup)[1]
            style = dict(part.split(": ") for part in rule.split("; "))
            ink, paper, bold = self.looks[-1]
            bold = bold or "font-weight" in style
            self.looks.append((style.get("color", ink), style.get("background", paper), bold))

    def handle_endtag(self, tag):
        if tag in ("pre", "span"):
            self.looks.pop()

    def handle_data(self, text):
        for character in text if self.looks else "":
            self.text += character
            if character not in " \n":
                self.cells[self.line, self.column] = (character, *self.looks[-1])
            self.column += 1
            if character == "\n":
                self.line, self.column = self.line + 1, 0


def in_svg(markup):
    root, papers, cells = ElementTree.fromstring(markup), {}, {}

    def place(element):
        x, y = (float(element.get(name)) - MARGIN for name in "xy")
        return int(y // LINE_HEIGHT), round(x / COLUMN_WIDTH)

    for box in root.findall("{*}rect[@x]"):
        line, column = place(box)
        for k in range(round(float(box.get("width")) / COLUMN_WIDTH)):
            papers[line, column + k] = box.get("fill")
    for text in root.findall("{*}text"):
        line, column = place(text)
        runs = [(text.text, {})]
        for span in text:
            runs += [(span.text, span.attrib), (span.tail, {})]
        for letters, look in runs:
            if "x" in look:
                column = round((float(look["x"]) - MARGIN) / COLUMN_WIDTH)
            for character in letters or "":
                ink, paper = look.get("fill", "#000000"), papers.get((line, column))
                if character != " ":
                    cells[line, column] = (character, ink, paper, "font-weight" in look)
                column += 1
        if length := text.get("textLength"):
            assert float(length) == pytest.approx(column * COLUMN_WIDTH)
        assert MARGIN + column * COLUMN_WIDTH < float(root.get("width"))
        assert float(text.get("y")) < float(root.get("height"))
    return cells


@pytest.mark.parametrize(
    "command",
    [
        f"local {GLOBINS}",
        f"global {GLOBINS} --width 50",
        f"global {'ACGTTGCA' * 20}A {'ACGTTGCA' * 20}C --differences",
        "global batch.fa",
        "global GATTACA GCATGC --gap 1 --table --trace",
        "score AC-GT ACCGT --breakdown",
        "triple ACGT AGT ACT --breakdown",
    ],
    ids=["local", "width", "differences", "batch", "homework", "breakdown", "triple"],
)
def test_a_figure_has_the_terminals_text_and_colours(quick, command):
    Path("batch.fa").write_text(">a\nACGTT\n>b\nACTT\n>c\nAGGTT\n")
    assert quick(f"{command} --color always -o shown.txt").status == 0
    shown = on_terminal(Path("shown.txt").read_text(encoding="utf-8"))
    assert len({cell[1:] for cell in shown.values()}) > 1
    assert quick(f"{command} -o f.html").status == quick(f"{command} -o f.svg").status == 0
    assert Page(Path("f.html").read_text(encoding="utf-8")).cells == shown
    assert in_svg(Path("f.svg").read_bytes()) == shown


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("</pre><b>&amp;\"'", "</pre><b>&amp;\"'"),
        ("\x1b[31ma\x0egap\x0f", r"\x1b[31ma\x0egap\x0f"),
        ("é<i>\uffff", r"é<i>\uffff"),
    ],
    ids=["markup", "styles", "not ASCII"],
)
def test_names_and_sequences_stay_text(quick, name, shown):
    Path("in.fa").write_text(f">{name}\n<script>&lt;\n>b\n<script>&lt;\n", encoding="utf-8")
    for extension in "html", "svg":
        assert quick(f"global in.fa --verbatim -o f.{extension}").status == 0
    page, picture = Page(Path("f.html").read_text(encoding="utf-8")), ElementTree.parse("f.svg")
    assert page.tags == {"html", "head", "meta", "title", "style", "body", "pre", "span"}
    tags = {element.tag.split("}")[1] for element in picture.iter()}
    assert tags == {"svg", "style", "rect", "text", "tspan"}
    for text in page.text, "".join(picture.getroot().itertext()):
        assert f"Query       {shown}  1-12" in text
        assert "1 <script>&lt; 12" in text


def test_a_wide_character_takes_two_columns(quick):
    Path("in.fa").write_text(">日本\nACGT\n>abcd\nACGT\n", encoding="utf-8")
    assert quick("global in.fa -o f.svg").status == quick("global in.fa -o f.html").status == 0
    cells = in_svg(Path("f.svg").read_bytes())
    assert [column for (_, column), cell in cells.items() if cell[0] == "T"][-2:] == [10, 10]
    assert '<span class="nwsw-wide">日</span>' in Path("f.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "start"),
    [("f.htm", b"<!DOC"), ("F.HTML", b"<!DOC"), ("F.Svg", b"<svg "), ("f.svg.gz", b"<svg ")],
)
def test_other_spellings_of_the_extension(quick, name, start):
    assert quick(f"global ACGT ACGT -o {name}") == (0, "", "")
    data = Path(name).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data).startswith(start)


def test_color_never_gives_a_figure_without_colour(quick):
    assert quick(f"local {GLOBINS} --color never -o f.svg").status == 0
    assert {cell[1:] for cell in in_svg(Path("f.svg").read_bytes()).values()} == {PLAIN}


@pytest.mark.parametrize(
    ("command", "name", "advice"),
    [
        ("global", "f.pdf", "-o FILE.html or -o FILE.svg"),
        ("global", "f.PNG", "-o FILE.html or -o FILE.svg"),
        ("triple ACT", "f.docx", "-o FILE.html or -o FILE.svg"),
        ("global", "f.xlsx", "--format csv -o FILE.csv"),
        ("global --gap 1 --table", "f.tex", "--table-out FILE.tex"),
        ("global --format tsv", "f.html", "--format pretty with -o FILE.html"),
        ("global --format sam", "f.svg", "--format pretty with -o FILE.html"),
        ("global --format summary", "f.html", "use -o FILE.svg"),
        ("score", "f.html", "`nwsw global` or `local`"),
        ("dotplot", "f.html", "use -o FILE.svg"),
    ],
)
def test_a_document_that_is_not_drawn_gets_text_and_a_note(quick, command, name, advice):
    note = quick(f"{command} ACGT ACGT -o {name}").err
    assert f"{name} will be text, not {name[2:].upper()}; " in note
    assert advice in note
    assert quick(f"{command} ACGT ACGT -o plain.txt").status == 0
    assert Path(name).read_bytes() == Path("plain.txt").read_bytes()


def test_notes_on_a_figure_of_a_table_or_a_shard(quick):
    assert "--table-out FILE.html" in quick("global AC AC --gap 1 --table -o f.htm").err
    assert "cannot be joined" in quick("global AC AC --shard 1/2 -o empty.svg").err
    assert in_svg(Path("empty.svg").read_bytes()) == {}


def test_a_fragment_is_cut_short():
    alignment = nwsw.align("ACGTTGCA" * 25, "ACGTTGCA" * 25)._traced  # four blocks
    whole, short = Page(html_fragment(alignment, 4)), Page(html_fragment(alignment, 3))
    assert whole.tags == {"style", "pre", "span"}
    assert "Cut short" not in whole.text
    start, remark = short.text.split("Cut short after 3 blocks; ")
    assert whole.text.startswith(start) and start.count("|" * 60) == 3
    assert remark.strip() == "the whole alignment has 200 columns."


@pytest.mark.parametrize("draw", [html_page, svg_picture])
def test_a_long_figure_is_not_held_in_memory(draw):
    list(draw(["A\n"]))  # Imports are not to be counted.
    tracemalloc.start()
    try:
        size = sum(map(len, draw("ACGT" * 2500 + "\n" for _ in range(1000))))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert size > 10_000_000 and peak < 4_000_000


def test_positions_in_a_very_tall_picture_are_exact():
    root = ElementTree.fromstring("".join(svg_picture(["\n" * 60_001, "\x0egap\x0fA\n"])))
    assert root.find("{*}rect[@x]").get("y") == str(MARGIN + 60_001 * LINE_HEIGHT)
