"""experiment.py, with mock solvers and with the real one."""

import csv
import signal
import subprocess
import sys
import time

import pandas as pd
from support import BOX, SCRIPTS, SOLVER, ScriptTest, needs_solver

sys.path.insert(0, str(SCRIPTS))

from harness.measures import Result
from harness.runs import Run
from harness.stats import interval, signed_rank_test

# It ends at the length $LENGTH, which is 14 or 16, after 18 at 0.1 s.
OURS = """\
cd "$(dirname "$1")"
case ${LENGTH:=14} in 14) tour='1 2 3 4' ;; *) tour='1 2 4 3' ;; esac
printf 'TOUR_SECTION\\n%s\\n-1\\n' "$tour" > out.tour
printf 'seconds,iteration,length\\n0.1,0,18\\n0.5,1,%s\\n' $LENGTH > trace.csv
echo '{"length": '$LENGTH'}'
"""
LKH = """\
cat run.par >> $CALLS
printf 'TOUR_SECTION\\n1 2 4 3\\n-1\\n' > out.tour
echo 'Run 1: Cost = 16'
"""
FILE = """\
instances = ["box", "twin:3"]
budget = 2
at = [0.05, 0.2]
baseline = "old"
plot = []
[configurations]
new = "--alpha 0"
old = { program = "./old", env.LENGTH = "16" }
"""


class ExperimentTest(ScriptTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("data/box.tsp", BOX)
        self.write("data/twin.tsp", BOX)
        self.write("data/best-known.tsv", "name\tlength\nbox\t10\ntwin\t12\n")
        for name, body in {"ours": OURS, "old": OURS, "lkh": LKH}.items():
            self.mock(name, body)

    def mock(self, name: str, body: str) -> None:
        start = f"#!/bin/sh\nCALLS='{self.folder}/calls'\necho \"{name} $*\" >> $CALLS\n"
        self.write(name, start + body).chmod(0o755)

    def experiment(self, file: str, flags: str = "", code: int = 0) -> str:
        self.write("calls", "")
        self.write("e.toml", file)
        return self.script_here(f"experiment.py data e.toml --out out --solver ours {flags}", code)

    def called(self) -> list[str]:
        names = (line.split()[0] for line in self.read("calls").splitlines())
        return [name for name in names if name.islower()]

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(self.read("out/results.csv").splitlines()))

    def test_binaries_take_turns_and_are_compared_with_the_baseline(self) -> None:
        output = self.experiment(FILE)
        self.assertEqual(self.called(), ["ours", "old"] * 6)
        self.assertIn("--time-limit 3 --seed 2 ", self.read("calls"))
        self.assertIn(
            "| box, 2 s | new | no tour | 80.0000 ± 0.0000% (1.000×) | 40.0000 ± 0.0000% (0.667×) |",
            output,
        )
        # The ratios of the gaps are 2/3 and 1/2. All six pairs go one way, so p is 2/64.
        self.assertRegex(output, r"\| new \| 1.00× \| 0.58× \|.*\| -12.5000 ± 0.0000% \| 0.031 \|")
        self.assertTrue(output.endswith(self.read("out/results.md")))
        self.assertEqual(len(self.rows()), 12)
        expected = {"instance": "box", "configuration": "new", "seed": "1", "length": "14"}
        expected |= {"gap_at_0.2": "80", "gap_difference": "-20", "verified": "True"}
        self.assertLessEqual(expected.items(), self.rows()[0].items())

    def test_only_what_is_new_or_changed_is_run(self) -> None:
        def calls(file: str, flags: str = "") -> list[str]:
            self.experiment(file, f"--instances box --seeds 1 {flags}")
            return self.called()

        self.assertEqual(calls(FILE), ["ours", "old"])
        self.assertEqual(calls(FILE.replace("new =", "renamed ="), "--at 0.3"), [])
        self.assertEqual(self.rows()[0]["configuration"], "renamed")
        self.assertEqual(calls(FILE.replace('"16"', '"14"')), ["old"])
        self.assertEqual(calls(FILE), [])
        self.assertEqual(calls(FILE, "--iterations 2"), ["ours", "old"])
        self.mock("ours", f"{OURS}# rebuilt")
        self.assertEqual(calls(FILE), ["ours"])
        self.write("data/box.tsp", f"COMMENT : edited\n{BOX}")
        self.assertEqual(calls(FILE), ["ours", "old"])

    def test_a_false_length_fails_its_run_and_spares_the_others(self) -> None:
        output = self.experiment(FILE.replace('"16"', '"15"'), "--instances box --seeds 2", 1)
        self.assertIn("2 of 2 failed", output)
        errors = [row["error"] for row in self.rows()]
        self.assertEqual(errors, [""] * 2 + ["it reported 15, but its tour measures 16"] * 2)
        self.experiment(FILE.replace('"16"', '"15"'), "--instances box --seeds 2", 1)
        self.assertEqual(self.called(), ["old", "old"])

    def test_flags_alone_give_an_experiment_with_a_peer_and_a_picture(self) -> None:
        (self.folder / "data/best-known.tsv").unlink()
        configs = "--config 'a=--ants 3' --config 'b=LENGTH=16 ./old' --lkh lkh"
        output = self.experiment("", f"--instances box --seconds 1 --seeds 2 {configs} -- --rho 1")
        self.assertEqual(self.called(), ["ours", "old", "lkh"] * 2)
        self.assertIn("--ants 3 --rho 1\n", self.read("calls"))
        self.assertIn("On box, gaps count from the shortest tour", output)
        self.assertIn("| box, 1 s | b | 14.2857 ± 0.0000% |", output)
        self.assertEqual((self.folder / "out/results.png").read_bytes()[:4], b"\x89PNG")

    def test_a_grid_and_a_peers_own_parameters(self) -> None:
        self.experiment("""
            instances = ["box:1"]
            seeds = 1
            plot = []
            [configurations."{rho}/{threads}"]
            each = { rho = [0.1, 0.2], threads = [1, 2] }
            flags = "--rho {rho}"
            [configurations.other]
            solver = "lkh"
            program = "./lkh"
            flags = ["RUNS = 3", "OPTIMUM = {best_known}"]
        """)
        names = [row["configuration"] for row in self.rows()]
        self.assertEqual(names, ["0.1/1", "0.1/2", "0.2/1", "0.2/2", "other"])
        self.assertIn("--threads 2 --rho 0.1\n", self.read("calls"))
        self.assertTrue(self.read("calls").endswith("SEED = 1\nRUNS = 3\nOPTIMUM = 10\n"))

    def test_a_stopped_run_goes_on_from_its_checkpoint(self) -> None:
        # Unless it resumes, it waits for SIGTERM and then saves its checkpoint.
        waits = """case "$*" in *--resume*) ;; *)
            trap 'sleep 0.1; touch "$(dirname "$1")/search.ckpt"; exit 143' TERM
            touch started; sleep 600 & wait
        esac\n"""
        self.mock("ours", waits + OURS)
        file = 'instances = ["box:100"]\nseeds = 1\nplot = []\nconfigurations.a.checkpoint = true'
        self.write("e.toml", file)
        words = ["data", "e.toml", "--out", "out", "--solver", "ours"]
        command = [sys.executable, SCRIPTS / "experiment.py", *words]
        with subprocess.Popen(command, cwd=self.folder) as first:
            while first.poll() is None and not (self.folder / "started").exists():
                time.sleep(0.02)
            first.send_signal(signal.SIGTERM)
        self.assertEqual(first.returncode, 143)
        self.experiment(file)
        spent = float(self.rows()[0]["resumed_at"])
        limit = float(self.read("calls").split("--time-limit")[1].split()[0])
        self.assertGreater(spent, 0)
        self.assertAlmostEqual(limit + spent, 100, 3)
        self.assertEqual(list(self.folder.glob("out/runs/*.running")), [])

    def test_bad_input_is_named_before_any_run(self) -> None:
        one = 'instances = ["box:1"]\n'
        for file, message in [
            ("seeds = ", "e.toml: Invalid value (at end of document)"),
            ("", "expected some instances"),
            ('instances = ["x"]', "no instance named 'x'"),
            ('instances = "box"', "instances: expected list[str], not 'box'"),
            (one + "seed = 2", "no key is named 'seed'"),
            (one + "seeds = 0", "seeds: must be at least 1"),
            (one + "budget = -1", "budget: expected float, not -1"),
            (one + 'unit = "hours"', "unit: expected one of seconds"),
            (one + 'measures = ["luck"]', "no measure is named 'luck'"),
            (one + 'baseline = "b"', "its baseline 'b' is no configuration"),
            (one + 'flags = "\'"', "No closing quotation"),
            (one + "configurations.a = 3", "expected flags or a table"),
            (one + "configurations.a.thread = 2", "configuration 'a': no key is named 'thread'"),
            (one + "configurations.a.each.x = [1, 2]", "two configurations are named 'a'"),
            (one + 'configurations.a.solver = "x"', "solver: expected one of aco-simd"),
            (one + 'configurations.a.program = "nowhere"', "nowhere is not a program"),
            (one + 'configurations.a.time_of = "a"', "no earlier configuration is named 'a'"),
            (one + 'unit = "tours"\nconfigurations.a.solver = "lkh"', "takes no budget of tours"),
            ('instances = ["box"]\nconfigurations.a.solver = "lkh"', "lkh needs a budget on box"),
            ('instances = ["box:1.5"]\nunit = "tours"', "a whole number of tours"),
        ]:
            self.assertIn(message, self.experiment(file, code=1))
            self.assertEqual(self.called(), [])

    @needs_solver
    def test_the_manuals_experiment_runs_on_the_real_solver(self) -> None:
        page = (SCRIPTS.parent / "docs/experiments.md").read_text("utf-8")
        self.write_points("data/points.tsp", 30)
        file = page.split("```toml\n")[1].split("```")[0]
        self.experiment(file, f"--solver {SOLVER} --instances points --tours 100 --seeds 2")
        self.assertEqual([row["verified"] for row in self.rows()], ["True"] * 8)
        self.assertTrue(all(float(row["tours"]) >= 100 for row in self.rows()))


class StatisticsTest(ScriptTest):
    def test_intervals_are_students(self) -> None:
        self.assertEqual(interval(pd.Series([1, 2, 3]), 2, "%"), "2.00 ± 2.48%")
        self.assertEqual(interval(pd.Series([7, None]), 0, ""), "7")

    def test_the_signed_rank_test_counts_the_ways_to_give_out_signs(self) -> None:
        self.assertEqual(signed_rank_test(pd.Series(range(1, 11))), 2 / 1024)
        # The negative ranks can sum to 2 or less in three ways: none, 1 and 2.
        self.assertEqual(signed_rank_test(pd.Series([1, -2, 3, 4, 5, 0])), 6 / 32)
        self.assertEqual(signed_rank_test(pd.Series([1, -1])), 1)
        self.assertEqual(signed_rank_test(pd.Series([0])), 1)

    def test_tours_come_from_the_trace_or_else_from_the_iterations(self) -> None:
        run = Run("a:1", 1, "ours", 1, "", 10, figures={"iterations": 4, "total_ants": 100})
        for text, tours in {
            "seconds,iteration,length\n0.1,1,12\n0.2,4,11\n": [25, 100],
            "seconds,iteration,length,tours\n0.1,1,12,7\n0.2,4,11,100\n": [7, 100],
            "seconds,iteration,length,branching\n0,0,13,\n0.1,2,12,3\n0.2,2,12,3\n": [50],
        }.items():
            trace = Result(None, run, 10, self.write("trace.csv", text)).trace
            self.assertEqual(list(trace["tours"]), tours)
