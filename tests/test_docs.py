"""The README and the pages that it leads to."""

import re
from pathlib import Path

import pytest

from sayspell.cli._main import all_commands
from tests.compatibility.surface import documented_names, python_facts

PROJECT = Path(__file__).resolve().parent.parent
README = PROJECT / "README.md"
PAGES = sorted(PROJECT.glob("docs/*/*.md"))
CARDS = sorted(
    card
    for root in ("sdk", "plugins", "recognizers")
    for card in (PROJECT / root).rglob("MODEL_CARD.md")
)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)


def local_links(text):
    return re.findall(r"\]\((?!https?:)([^)]+)\)", re.sub(r"`[^`\n]*`", "", text))


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize(
    "page", [README, *PAGES, *CARDS], ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_every_link_leads_somewhere(page):
    assert [link for link in local_links(prose(page)) if not leads_somewhere(page, link)] == []


def test_the_readmes_table_has_every_page_and_every_command(frontend):
    table = prose(README).partition("## Docs")[2].partition("\n## ")[0]
    assert {page.relative_to(PROJECT).as_posix() for page in PAGES} <= set(local_links(table))
    assert set(all_commands(frontend)) - set(re.findall(r"`(?:sayspell )?(\w+)", table)) == set()


def test_every_name_on_the_api_page_can_be_imported():
    names = set(documented_names())
    assert "sayspell.search.Index" in names
    assert names - set(python_facts(names)) == set()


def test_the_readmes_python_runs(tmp_path, monkeypatch, capsys):
    (example,) = re.findall(r"```python\n(.*?)```", README.read_text(encoding="utf-8"), flags=re.S)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "demos").symlink_to(PROJECT / "demos")
    exec(example, names := {})
    word, spoken = capsys.readouterr().out.splitlines()
    assert word.startswith("kowalski ('K', ") and example.endswith(f"# {spoken}\n")
    assert "kowalski" in names["frontend"].lexicon
