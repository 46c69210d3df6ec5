"""Writing the tables into the page, between their marks, and drawing its picture."""

import re
import textwrap
from pathlib import Path

from benchmarking import cells, quality, races, speed
from benchmarking.results import TABLES, Sheet, Table
from harness.inputs import Case

# By table, what shows its results as paragraphs of Markdown.
VIEWS = {
    "large": quality.large,
    "medium": quality.at_the_limit,
    "huge": quality.huge,
    "hour": quality.hour,
    "optimum": races.optimum,
    "families": races.families,
    "parts": quality.variants,
    "simd": speed.simd,
    "profile": speed.profile,
    "acotsp": speed.rules,
    "acs": speed.rules,
    "threads": speed.threads,
    "projection": speed.projection,
    "mpi": quality.variants,
}

# The picture shows the first seed of these columns, on this row of the table `large`.
PICTURED_ROW = Case("", "E100k.0", 60)
PICTURED = {
    "ours/2": "aco-simd, 2 threads",
    "ours/1": "aco-simd, 1 thread",
    "linkern": "linkern",
    "lkh": "LKH",
}

WIDTH = 120


def caption(table: Table, sheet: Sheet) -> str:
    most = cells.most_runs(sheet)
    count = f"{most} {'run' if table.repeats else 'seed'}{'s' * (most > 1)}"
    dates = " to ".join(sorted({sheet.dates[0], sheet.dates[-1]}))
    sentences = [f"{sheet.machine}; commit {sheet.commit}; {dates}; {count}.", sheet.note]
    if sheet.flags:
        sentences.append(f"aco-simd ran with `{sheet.flags}`.")
    if any(run.shared for run in sheet.runs):
        sentences.append("One-thread runs ran side by side.")
    if tours := [run.verified for run in sheet.runs if run.tour]:
        missing = f"Tours not yet measured again: {tours.count(False)} of {len(tours)}."
        sentences.append("Every tour was measured again." if all(tours) else missing)
    return " ".join(filter(None, sentences))


def section(name: str, sheet: Sheet | None) -> str:
    if not sheet or not sheet.runs:
        return ""
    table = TABLES[name]
    paragraphs = [f"## {table.title}", *table.about.split("\n\n"), caption(table, sheet)]
    paragraphs += VIEWS[name](table, sheet)
    wrapper = textwrap.TextWrapper(WIDTH, break_long_words=False, break_on_hyphens=False)
    blocks = (text if text.startswith("|") else wrapper.fill(text) for text in paragraphs if text)
    return "".join(f"\n{block}\n" for block in blocks) + "\n"


def rewritten(page: str, sheets: dict[str, Sheet]) -> str:
    """Raises ValueError if a table that has results has no place in the page."""
    for name in TABLES:
        text = section(name, sheets.get(name))
        marks = f"<!-- begin {name} -->\n", f"<!-- end {name} -->"
        if match := re.search(f"(?s){marks[0]}(.*?){marks[1]}", page):
            page = page[: match.start(1)] + text + page[match.end(1) :]
        elif text:
            raise ValueError(f"expected the lines {marks[0].strip()} and {marks[1]}")
    return page


def draw(sheet: Sheet, path: Path) -> None:
    from harness import plots

    firsts = {title: sheet.of(PICTURED_ROW, column)[:1] for column, title in PICTURED.items()}
    if any(firsts.values()):
        plots.race(PICTURED_ROW, firsts, path)
