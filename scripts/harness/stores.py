"""Where finished runs are kept, so that a stopped experiment goes on where it was."""

import json
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import common
from harness.runs import Run
from harness.solvers import Job, digest, digest_of_file


class Store:
    """This one keeps nothing. In each method, `run` names the seed and the limit."""

    def find(self, job: Job, run: Run) -> Run | None:
        """The saved run, if it succeeded with the same program and settings."""
        return None

    def add(self, job: Job, run: Run) -> None:
        """Saves a run, whether it succeeded or not."""

    def file(self, job: Job, run: Run, suffix: str) -> Path | None:
        """The place of the run's `tour`, its trace (`csv`), `trails`, or its `running` folder."""
        return None

    def earlier(self, job: Job, name: str, seed: int) -> Run | None:
        """The saved run of a configuration that is not being run now."""
        return None


@dataclass
class Folder(Store):
    """Each run's files are named by all that decides it, so no run ever replaces another."""

    path: Path

    def key(self, job: Job, run: Run) -> str:
        files = (job.experiment.trace, job.experiment.trails)
        facts = (job.fingerprint, digest_of_file(job.path), job.unit, run.limit, *files)
        return digest(repr((job.configuration.solver, *facts)).encode())

    def file(self, job: Job, run: Run, suffix: str) -> Path:
        return self.path / f"{job.case.instance}-{self.key(job, run)}-{run.seed}.{suffix}"

    def decode(self, fields: Any, run: Run) -> Run:
        return replace(Run(**fields), instance=run.instance, solver=run.solver)

    def find(self, job: Job, run: Run) -> Run | None:
        path = self.file(job, run, "json")
        try:
            return self.decode(json.loads(path.read_bytes()), run) if path.exists() else None
        except (ValueError, KeyError, TypeError):
            sys.exit(f"{path} is damaged; delete it to repeat the run")

    def add(self, job: Job, run: Run) -> None:
        if not run.error:
            common.write_whole(self.file(job, run, "json"), json.dumps(vars(run)).encode())
