"""The generator of the DIMACS instances, as a command."""

import subprocess
import sys
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def run(name: str) -> subprocess.CompletedProcess[bytes]:
    command = [sys.executable, str(SCRIPTS / "dimacs.py"), name]
    return subprocess.run(command, capture_output=True, check=False)


class Dimacs(unittest.TestCase):
    def test_sizes_between_the_powers_of_ten_are_the_challenge_s(self) -> None:
        lines = run("E3k.0").stdout.decode().splitlines()
        self.assertEqual((lines[3], lines[-2].split()[0]), ("DIMENSION : 3162", "3162"))

    def test_an_unknown_name_is_refused_with_the_known_ones(self) -> None:
        refusal = run("E2k.0")
        self.assertEqual((refusal.returncode, refusal.stdout), (1, b""))
        self.assertIn(b"C316k.0 C1M.0", refusal.stderr)
