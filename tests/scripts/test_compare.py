"""compare.py and table.py, with mock solvers."""

import hashlib
import json
from typing import Any

from support import BOX, SOLVER, ScriptTest, needs_solver

COMPARE = "compare.py data --out out --solver ours --rows box:1 --seeds 1 --threads 1"
LINKERN = "echo '   0 Steps   Best: 18   0.00 seconds'; echo 'Final Cycle: {}'"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def tour_file(cities: str) -> str:
    return f"printf 'TOUR_SECTION\\n{cities}\\n-1\\nEOF\\n' > out.tour"


class CompareTest(ScriptTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("data/box.tsp", BOX)
        self.write("data/best-known.tsv", "name\tlength\nbox\t14\n")
        self.mock_ours("1 2 3 4", "0.1,0,18", "0.25,1,16", "0.75,2,14", "1.0,3,14")

    def mock(self, name: str, *lines: str) -> None:
        log = f"echo {name} >> '{self.folder}/calls'"
        self.write(name, "\n".join(["#!/bin/sh", log, *lines, ""])).chmod(0o755)

    def mock_ours(self, tour: str, *trace: str) -> None:
        rows = f"printf '%s\\n' seconds,iteration,length {' '.join(trace)} > trace.csv"
        report = "echo '" + json.dumps({"length": int(trace[-1].split(",")[2])}) + "'"
        self.mock("ours", 'cd "$(dirname "$1")"', tour_file(tour), rows, report)

    def mock_lkh(self, tour: str, length: int) -> None:
        self.mock("lkh", tour_file(tour), f"echo 'Run 1: Cost = {length}, Time = 0.01 sec.'")

    def compare(self, flags: str = "", code: int = 0) -> str:
        return self.script_here(f"{COMPARE} --no-plots {flags}", code)

    def cells(self, solver: str) -> list[str]:
        """From the mean gap on."""
        rows = [line.split("|")[3:-1] for line in self.read("out/table.md").splitlines()]
        return next([c.strip() for c in row[1:]] for row in rows if row[:1] == [f" {solver} "])

    def runs(self) -> Any:
        return json.loads(self.read("out/results.json"))["runs"]

    def test_each_peer_gets_a_gap_and_the_time_at_which_it_was_matched(self) -> None:
        edges = "printf '4 4\\n0 1 3\\n1 3 5\\n3 2 3\\n2 0 5\\n' > out.tour"
        self.mock("linkern", LINKERN.format(16), edges)
        self.mock_lkh("4 3 2 1", 14)
        self.mock("acotsp", "echo 'best 18, iteration: 1, time 0.00'")
        self.compare("--linkern linkern --lkh lkh --acotsp acotsp")
        for solver, expected in {
            "aco-simd, 1 thread": ["0.0000%", "verified", ""],
            "linkern": ["14.2857%", "verified", "0.25 s"],
            "LKH": ["0.0000%", "verified", "0.75 s"],
            "ACOTSP": ["28.5714%", "not written", "0.10 s"],
        }.items():
            gap, *_, tours, matched = self.cells(solver)
            self.assertEqual([gap, tours, matched], expected)
        self.assertEqual([length for _, length in self.runs()[1]["progress"]], [18, 16])
        self.assertIn("SECTION\n1\n2\n4\n3\n-1", self.read("out/tours/box-1s-linkern-1.tour"))

    def test_a_peer_that_wins_is_not_reached(self) -> None:
        self.mock_ours("1 2 4 3", "0.5,0,16")
        self.mock_lkh("1 2 3 4", 14)
        self.compare("--lkh lkh")
        self.assertEqual(self.cells("LKH")[-1], "not reached")

    def test_a_false_tour_or_length_fails_the_run(self) -> None:
        for tour, fault in {
            "1 2 4 3": "it reported 14, but its tour measures 16",
            "1 2 3 3": "each city once",
            "1 2 3": "each city once",
            "2 3 4 5": "each city once",
        }.items():
            self.mock_lkh(tour, 14)
            self.compare("--lkh lkh", code=1)
            self.assertIn(fault, self.cells("LKH")[0])

    def test_our_own_tour_is_checked_too(self) -> None:
        self.mock_ours("1 3 2 4", "0.5,0,14")
        self.assertIn("its tour measures 18", self.compare(code=1))

    def test_a_peer_that_crashes_hangs_or_says_nothing_fails_the_run(self) -> None:
        for script, flags, fault in [
            ("echo out of memory >&2; exit 3", "", "exit code 3. out of memory"),
            ("true", "", "reported no length"),
            (LINKERN.format(14), "", "out.tour"),
            ("sleep 600", "--scale 0.1 --grace 0.1", "still running"),
        ]:
            self.mock("linkern", script)
            self.compare(f"--linkern linkern {flags}", code=1)
            self.assertIn(fault, self.cells("linkern")[0])

    def test_a_rerun_repeats_only_what_is_new_changed_or_failed(self) -> None:
        def calls(flags: str, code: int) -> list[str]:
            self.write("calls", "")
            self.compare(f"--lkh lkh {flags}", code)
            return self.read("calls").split()

        self.mock_lkh("1 2 3 4", 15)
        self.assertEqual(calls("", 1), ["ours", "lkh"])
        self.assertEqual(calls("", 1), ["lkh"])
        self.mock_lkh("1 2 3 4", 14)
        self.assertEqual(calls("--seeds 2", 0), ["lkh", "ours", "lkh"])
        self.assertEqual(calls("--seeds 2", 0), [])
        self.assertEqual(calls("-- --alpha 0", 0), ["ours"])
        self.assertEqual(len(self.runs()), 4)

    def test_lengths_follow_each_kind_of_instance(self) -> None:
        explicit = "EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\nEOF".format
        points = "{}\nNODE_COORD_SECTION\n1 0 0\n2 {}\n3 {}\nEOF".format
        for body, length in {
            points("EUC_2D", "1 1", "2.5e0 0"): 1 + 2 + 3,
            points("CEIL_2D", "1 1", "2 0"): 2 + 2 + 2,
            points("ATT", "30 0", "30 40"): 10 + 13 + 16,
            points("GEO", "0 0.30", "0 1"): 56 + 56 + 112,
            points("MAN_2D", "1 1", "3 0"): 2 + 3 + 3,
            points("MAX_2D", "1 1", "3 0"): 1 + 2 + 3,
            "EUC_3D\nNODE_COORD_SECTION\n1 0 0 0\n2 1 2 2\n3 0 0 2\nEOF": 3 + 2 + 2,
            explicit("FULL_MATRIX", "0 1 2 4 0 8 16 32 0"): 1 + 8 + 16,
            explicit("UPPER_ROW", "1 2 4"): 7,
            explicit("LOWER_DIAG_ROW", "9 1 9 2 4 9"): 7,
        }.items():
            self.write("data/box.tsp", f"DIMENSION: 3\nEDGE_WEIGHT_TYPE: {body}\n")
            self.mock_ours("1 2 3", f"0.5,0,{length}")
            self.assertIn(f"{length} in", self.compare())
            (self.folder / "out/results.json").unlink()

    def test_a_peer_is_not_run_on_what_it_cannot_solve(self) -> None:
        self.write("data/box.tsp", BOX.replace(": TSP", ": ATSP"))
        self.mock("linkern", "exit 1")
        self.compare("--linkern linkern")
        self.assertEqual(self.cells("linkern")[0], "not run: asymmetric")

    def test_each_row_gets_a_plot(self) -> None:
        self.script_here(COMPARE)
        self.assertEqual((self.folder / "out/box-1s.png").read_bytes()[:4], b"\x89PNG")

    def test_only_the_plots_need_packages(self) -> None:
        self.assertIn("pip install pandas", self.script(COMPARE, code=1))
        self.assertIn("| verified |", self.script(f"{COMPARE} --no-plots"))

    def test_bad_input_is_named_before_any_run(self) -> None:
        self.assertIn("--lkh: nowhere is not a program", self.compare("--lkh nowhere", code=1))
        self.assertIn("no instance named 'x'", self.compare("--rows x:1", code=1))
        self.assertIn("NAME:SECONDS", self.compare("--rows box", code=2))
        self.assertIn("positive number", self.compare("--scale nan", code=2))
        self.write("out/results.json", "[1")
        self.assertIn("not a file of results", self.compare(code=1))
        self.write("data/box.tsp", BOX.replace("4 0 4\n", ""))
        self.assertIn("expected coordinates for cities 1 to 4", self.compare(code=1))
        self.assertFalse((self.folder / "calls").exists())

    def test_the_results_of_release_0_2_are_not_run_again(self) -> None:
        settings = f"{digest((self.folder / 'ours').read_bytes())} ['--threads', '1']"
        saved = {"instance": "box", "limit": 1.0, "solver": "aco-simd, 1 thread", "seed": 1}
        saved |= {"fingerprint": digest(settings.encode()), "best_known": 14, "seconds": 1.0}
        self.write("out/results.json", json.dumps({"runs": [saved | {"progress": [[0.5, 21]]}]}))
        self.assertIn("| 50.0000% |", self.compare())
        self.assertFalse((self.folder / "calls").exists())

    def test_table_prints_the_mean_gap_and_measures_the_tours(self) -> None:
        table = "table.py data --solver ./ours --rows box:2 --scale 0.5 --seeds 2 --tours kept"
        self.mock_ours("1 2 4 3", "0.5,0,16")
        self.assertIn("| box | 1 s | 14.2857% | 14.2857, 14.2857 |", self.script(table))
        self.assertIn("1 2 4 3", self.read("kept/box-1s-2.tour"))
        self.mock_ours("1 2 3 4", "0.5,0,10")
        self.assertIn("it reported 10, but its tour measures 14", self.script(table, 1))
        self.assertIn("the lengths are the solver's own", self.script(f"{table} -- --open"))

    @needs_solver
    def test_a_classic_algorithm_races_too(self) -> None:
        self.write_points("data/box.tsp", 30)
        self.compare(f"--solver {SOLVER} --scale 0.2 -- --algorithm mmas")
        self.assertEqual(self.cells("aco-simd, 1 thread")[4], "verified")
