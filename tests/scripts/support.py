"""Driving the scripts as users do, in a folder of their own."""

import contextlib
import io
import os
import random
import runpy
import shlex
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
SOLVER = os.environ.get("ACO_SIMD")
needs_solver = unittest.skipUnless(SOLVER, "$ACO_SIMD must hold the absolute path of the binary")

# A 3 by 4 rectangle. Its tours measure 14 around the edge, 16 and 18.
BOX = """\
NAME : box
TYPE : TSP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
4 0 4
EOF
"""


class ScriptTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def script(self, line: str, code: int = 0) -> str:
        """All output of a command line that must end with this exit code. It gets no packages."""
        name, *words = line.split()
        command = [sys.executable, "-S", str(SCRIPTS / name), *words]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        output = run.stdout + run.stderr
        self.assertNotIn("Traceback", output)
        self.assertEqual(run.returncode, code, output)
        return output

    def script_here(self, line: str, code: int = 0) -> str:
        """The same within this process, which is quicker, and has pandas, SciPy and Matplotlib."""
        name, *words = shlex.split(line)
        for number in signal.SIGTERM, signal.SIGHUP:
            self.addCleanup(signal.signal, number, signal.getsignal(number))
        output, status = io.StringIO(), 0
        with (
            mock.patch.object(sys, "argv", [name, *words]),
            mock.patch.object(sys, "path", [str(SCRIPTS), *sys.path]),
            contextlib.chdir(self.folder),
            contextlib.redirect_stdout(output),
            contextlib.redirect_stderr(output),
        ):
            from harness import solvers, tsplib

            solvers.digest_of_file.cache_clear()
            tsplib.read_instance.cache_clear()
            try:
                runpy.run_path(str(SCRIPTS / name), run_name="__main__")
            except SystemExit as end:
                status = end.code if isinstance(end.code, int) else 1
                print(end.code)
        self.assertEqual(status, code, output.getvalue())
        return output.getvalue()

    def write_points(self, name: str, cities: int) -> None:
        draw = random.Random(1).randrange
        points = "".join(f"{city} {draw(1000)} {draw(1000)}\n" for city in range(1, cities + 1))
        head = f"TYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        self.write(name, f"{head}{points}EOF\n")
