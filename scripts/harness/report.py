"""From an experiment's runs to its tidy table, and from that to a summary."""

import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import pandas as pd

import common
from harness import measures, plots
from harness.inputs import Case, Experiment
from harness.markdown import divide, grid, mean_ratio, with_ratio
from harness.measures import Measure, Result
from harness.runs import Run
from harness.solvers import Job
from harness.stats import interval, signed_rank_test
from harness.stores import Folder

KEYS = ["instance", "budget", "configuration", "seed"]


def gather(runs: Mapping[Job, list[Run]], store: Folder) -> list[Result]:
    """Without a best known length, gaps count from the shortest tour of any run."""
    pairs = [(job, run) for job in runs for run in runs[job]]
    shortest: dict[Path, int] = {}
    for job, run in pairs:
        if not run.error:
            shortest[job.path] = min(run.length, shortest.get(job.path, run.length))
    results = []
    for job, run in pairs:
        files = (store.file(job, run, suffix) for suffix in ("csv", "trails"))
        reference = job.best_known or shortest.get(job.path) or 1
        results.append(Result(job, run, reference, *(f if f.exists() else None for f in files)))
    return results


def take(measure: Measure, result: Result) -> float:
    try:
        return math.nan if result.run.error else measure.take(result)
    except KeyError:
        return math.nan


def tidy(experiment: Experiment, results: list[Result]) -> pd.DataFrame:
    """A row for each run. `excess` and `gap_difference` are against the baseline's on that seed."""
    taken = measures.MEASURES | measures.chosen(experiment)
    lengths = {(r.job.case, r.job.name, r.run.seed): take(taken["length"], r) for r in results}
    rows = []
    for result in results:
        case, name, run = result.job.case, result.job.name, result.run
        row: dict[str, object] = dict(zip(KEYS, (case.name, case.budget, name, run.seed)))
        row |= {column: take(measure, result) for column, measure in taken.items()}
        baseline = experiment.baseline_of(name)
        theirs = lengths.get((case, baseline, run.seed), math.nan) if baseline != name else math.nan
        ours = lengths[case, name, run.seed]
        row["excess"] = 100 * (divide(ours, theirs) - 1)
        row["gap_difference"] = 100 * (ours - theirs) / result.reference
        rows.append(row | {"verified": run.verified, "shared": run.shared, "error": run.error})
    last = ["excess", "gap_difference", "verified", "shared", "error"]
    return pd.DataFrame(rows, columns=[*KEYS, *taken, *last])


def against_baseline(runs: pd.DataFrame) -> list[str]:
    """The mean excess, where a seed's mean over the instances is one sample, and the test's p."""
    if runs["excess"].isna().all():
        return ["", ""]
    excess = interval(runs.groupby("seed")["excess"].mean(), 4, "%")
    return [excess, f"{signed_rank_test(runs['gap_difference']):.3f}"]


def published(experiment: Experiment, name: str, case: Case) -> str:
    figures = experiment.published.get(name, "")
    if isinstance(figures, str):
        return figures
    names = [Case.parse(text, 0).name for text in experiment.instances]
    return figures[names.index(case.name)] if case.name in names else ""


def summary(experiment: Experiment, jobs: list[Job], table: pd.DataFrame) -> list[str]:
    """A table with a row for each job, and one with a row for each configuration."""
    shown = measures.chosen(experiment)
    compared = [column for column in shown if shown[column].is_compared]

    @cache
    def runs_of(case: Case, name: str) -> pd.DataFrame:
        is_case = (table["instance"] == case.name) & (table["budget"] == case.budget)
        return table[is_case & (table["configuration"] == name)]

    def ratio(case: Case, name: str, column: str) -> float:
        if column not in compared or (baseline := experiment.baseline_of(name)) == name:
            return math.nan
        return divide(runs_of(case, name)[column].mean(), runs_of(case, baseline)[column].mean())

    rows = []
    for job in jobs:
        runs = runs_of(job.case, job.name)
        row = [plots.label(job), job.name, published(experiment, job.name, job.case)]
        for column, measure in shown.items():
            text = interval(runs[column], measure.digits, measure.unit)
            row.append(with_ratio(text, ratio(job.case, job.name, column), digits=3))
        failed = runs["error"].count()
        remark = f"{failed} of {len(runs)} failed" if failed else ""
        obstacle = job.obstacle()
        rows.append([*row, *against_baseline(runs), f"not run: {obstacle}" if obstacle else remark])
    tested = ["Longer than the baseline", "p"]
    titles = [measure.title for measure in shown.values()]
    each = grid(["Instance", "Configuration", "Published", *titles, *tested, "Remark"], rows)

    cases = list(dict.fromkeys(job.case for job in jobs))
    rows = [
        [name]
        + [mean_ratio([ratio(case, name, column) for case in cases]) for column in compared]
        + against_baseline(table[table["configuration"] == name])
        for name in experiment.configurations
        if experiment.baseline_of(name) not in ("", name)
    ]
    overall = grid(["Configuration", *(shown[column].title for column in compared), *tested], rows)
    about = "Over all instances, with the geometric means of the ratios:"
    return [each, about, overall] if overall and len(cases) > 1 else [each]


def write(experiment: Experiment, runs: Mapping[Job, list[Run]], store: Folder, name: str) -> str:
    """Writes NAME.csv, NAME.md and NAME.png beside the store, and returns the Markdown."""
    results, folder = gather(runs, store), store.path.parent
    table = tidy(experiment, results)
    text = table.to_csv(index=False, float_format="%.15g")
    common.write_whole(folder / f"{name}.csv", text.encode())
    notes = [f"Seeds: {experiment.seeds}."]
    if baselines := sorted({experiment.baseline_of(job.name) for job in runs} - {""}):
        notes.append(f"Ratios and tests are against the baseline: `{'`, `'.join(baselines)}`.")
    if unknown := sorted({job.case.instance for job in runs if not job.best_known}):
        notes.append(f"On {', '.join(unknown)}, gaps count from the shortest tour of these runs.")
    blocks = [f"## {experiment.title}"] if experiment.title else []
    blocks += [" ".join(notes), *summary(experiment, list(runs), table)]
    succeeded = [result for result in results if not result.run.error]
    if succeeded and (experiment.plot or experiment.trails):
        draw = plots.trails if experiment.trails else plots.convergence
        draw(experiment, succeeded, folder / f"{name}.png")
        blocks.append(f"![{name}]({name}.png)")
    markdown = "\n\n".join(blocks) + "\n"
    common.write_whole(folder / f"{name}.md", markdown.encode())
    return markdown
