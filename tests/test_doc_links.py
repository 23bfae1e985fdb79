"""The manual's relative links resolve, and the source paths that it cites exist."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from command import ROOT
from markdown_it import MarkdownIt  # rich depends on it.

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
MARKDOWN = MarkdownIt().enable("table")

# The pages for developers cite paths relative to one of these.
SOURCE_ROOTS = [ROOT, ROOT / "src/nwsw", ROOT / "src/nwsw/_kernel"]
SOURCE_PATH = re.compile(r"[\w.]+/[\w./]*|\w+\.(py|pyi|cpp|hpp|toml|txt)")
# One is in every package, and the others are made by installing.
NOT_SOURCE_PATHS = {"__init__.py", ".venv/", "_kernel/why_not_compiled.txt"}


def inline_tokens(page):
    blocks = MARKDOWN.parse(page.read_text(encoding="utf-8"))
    return [token for block in blocks for token in block.children or ()]


def anchors(page):
    """Return the anchor of each heading, as GitHub forms it."""
    blocks = MARKDOWN.parse(page.read_text(encoding="utf-8"))
    slugs = []
    for index, block in enumerate(blocks):
        if block.type == "heading_open":
            title = "".join(token.content for token in blocks[index + 1].children)
            slugs.append(re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-"))
    repeats = [slugs[:index].count(slug) for index, slug in enumerate(slugs)]
    return {f"{slug}-{n}" if n else slug for slug, n in zip(slugs, repeats, strict=True)}


def broken_links(page):
    broken = []
    for token in inline_tokens(page):
        link = token.attrGet("href") or token.attrGet("src")
        if not link or urlsplit(link).scheme:
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


def missing_paths(page):
    spans = [token.content for token in inline_tokens(page) if token.type == "code_inline"]
    paths = [span for span in spans if SOURCE_PATH.fullmatch(span) and span not in NOT_SOURCE_PATHS]
    assert paths
    return [path for path in paths if not any((root / path).exists() for root in SOURCE_ROOTS)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_and_anchors_resolve(page):
    assert broken_links(page) == []


@pytest.mark.parametrize("name", ["architecture.md", "development.md"])
def test_cited_source_paths_exist(name):
    assert missing_paths(ROOT / "docs" / name) == []


def test_broken_links_and_missing_paths_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `--top` option\n# Twice\n# Twice\n"
        "[a](#the---top-option) [b](page.md#twice-1) [c](https://example.org/gone.md)\n"
        "[d](#twice-2) [e](gone.md) ![f](gone.svg)\n"
        "`dp/fill.py` `simd/` `dp/gone.py` `gone/` `nwsw.align`\n",
        encoding="utf-8",
    )
    assert broken_links(page) == ["#twice-2", "gone.md", "gone.svg"]
    assert missing_paths(page) == ["dp/gone.py", "gone/"]
