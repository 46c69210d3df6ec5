"""Every part of reproduce.py at a tiny scale, on small stand-ins for the papers' instances."""

import json
import re

from support import SOLVER, ScriptTest, needs_solver

# One for each part that has a choice, and those that a part names.
KEPT = "d198,pcb1173,mona-lisa100K"
INSTANCES = f"{KEPT},burma14,kroA100,fl417,pr2392,usa13509,pla85900".split(",")
CITIES = 24


@needs_solver
class ReproduceTest(ScriptTest):
    def setUp(self) -> None:
        super().setUp()
        for name in INSTANCES:
            self.write_points(f"data/{name}.tsp", CITIES)
        self.write("data/best-known.tsv", "name\n" + "".join(f"{n}\t3000\n" for n in INSTANCES))

    def reproduce(self, flags: str, code: int = 0) -> str:
        line = f"reproduce.py data --solver {SOLVER} --output out --scale 0.0001 {flags}"
        return self.script_here(line, code)

    def test_every_part_gives_a_table_and_its_pictures(self) -> None:
        parts = self.reproduce("--list").splitlines()
        output = self.reproduce(f"--seeds 1 --jobs 2 --instances {KEPT}")
        sections = output.split("## ")[1:]
        self.assertEqual(len(sections), len(parts))
        for section in sections:
            self.assertRegex(section, r"\| --- \|.*\n\| .*\d")
        pictures = re.findall(r"\]\((\S+\.png)\)", output)
        self.assertGreater(len(pictures), 10)
        for picture in pictures:
            self.assertEqual((self.folder / "out" / picture).read_bytes()[1:4], b"PNG")

    def test_seeds_give_intervals_and_no_run_is_repeated(self) -> None:
        first, again = (self.reproduce("acs-variants --seeds 2") for _ in range(2))
        self.assertIn(" ± ", again)
        self.assertEqual((first.count(", seed "), again.count(", seed ")), (8, 0))
        self.assertTrue(first.endswith(again))
        timed = self.reproduce("acs-variants --seeds 1 --clock --lines parallel")
        self.assertIn("| acs/pcb1173, 0.00196 s | parallel |", timed)

    def test_the_runs_of_release_0_2_are_not_repeated(self) -> None:
        report = {"flags": [], "length": 4500, "seconds": 7200, "iterations": 1, "total_ants": 40}
        self.write("out/runs/mona-lisa100K-1d24d47d8d-1.json", json.dumps(report))
        output = self.reproduce("peake-art --seeds 1 --instances mona-lisa100K")
        self.assertIn("| 1.7% in 1.36 h | 50.0000% | 2.000 h |", output)
        self.write("out/runs/mona-lisa100K-1d24d47d8d-1.json", "{")
        self.assertIn("is damaged", self.reproduce("peake-art --instances mona-lisa100K", 1))

    def test_a_part_without_any_of_the_instances_or_lines_is_refused(self) -> None:
        self.assertIn("one of d198, rat783", self.reproduce("book-3.9 --instances eil51", code=1))
        self.assertIn("one of 2-opt", self.reproduce("book-3.10 --lines k-opt", code=1))
