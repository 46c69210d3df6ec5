"""Every part of reproduce.py at a tiny scale, on small stand-ins for the papers' instances."""

import os
import random
import re
import sys
import unittest

from support import SCRIPTS, ScriptTest

sys.path.insert(0, str(SCRIPTS))

from reproduction.stats import interval, signed_rank_test, t_point

SOLVER = os.environ.get("ACO_SIMD")

# One for each part that has a choice, and those that a part names.
KEPT = "d198,pcb1173,mona-lisa100K"
INSTANCES = f"{KEPT},burma14,kroA100,fl417,pr2392,usa13509,pla85900".split(",")
CITIES = 24


@unittest.skipUnless(SOLVER, "$ACO_SIMD must hold the absolute path of the binary")
class ReproduceTest(ScriptTest):
    def setUp(self) -> None:
        super().setUp()
        draw = random.Random(1).randrange
        points = "".join(f"{city} {draw(1000)} {draw(1000)}\n" for city in range(1, CITIES + 1))
        head = f"TYPE: TSP\nDIMENSION: {CITIES}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        for name in INSTANCES:
            self.write(f"data/{name}.tsp", f"{head}{points}EOF\n")
        self.write("data/best-known.tsv", "name\n" + "".join(f"{n}\t3000\n" for n in INSTANCES))

    def reproduce(self, flags: str, code: int = 0) -> str:
        line = f"reproduce.py data --solver {SOLVER} --output out --scale 0.0001 {flags}"
        return self.script(line, code)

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
        self.assertEqual((first.count("--seed"), again.count("--seed")), (8, 0))
        self.assertTrue(first.startswith(again))
        self.assertIn("--time-limit", self.reproduce("acs-variants --seeds 1 --clock"))

    def test_a_part_without_any_of_the_instances_or_lines_is_refused(self) -> None:
        self.assertIn("one of d198, rat783", self.reproduce("book-3.9 --instances eil51", code=1))
        self.assertIn("one of 2-opt", self.reproduce("book-3.10 --lines k-opt", code=1))


class StatisticsTest(unittest.TestCase):
    def test_intervals_are_students(self) -> None:
        self.assertEqual(interval([1, 2, 3], unit="%"), "2.00 ± 2.48%")
        self.assertEqual(interval([7], 0), "7")
        self.assertAlmostEqual(t_point(10), 2.228, delta=0.003)
        self.assertAlmostEqual(t_point(24), 2.064, delta=0.001)

    def test_the_signed_rank_test_counts_the_ways_to_give_out_signs(self) -> None:
        self.assertEqual(signed_rank_test(range(1, 11), [0] * 10), 2 / 1024)
        # The negative ranks can sum to 2 or less in three ways: none, 1 and 2.
        self.assertEqual(signed_rank_test([1, -2, 3, 4, 5, 9], [0, 0, 0, 0, 0, 9]), 6 / 32)
        self.assertEqual(signed_rank_test([1, -1], [0, 0]), 1)
        self.assertEqual(signed_rank_test([4], [4]), 1)
