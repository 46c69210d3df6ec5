"""Driving the scripts as users do, in a folder of their own."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"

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
        """All output of a command line that must end with this exit code."""
        name, *words = line.split()
        command = [sys.executable, str(SCRIPTS / name), *words]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        output = run.stdout + run.stderr
        self.assertNotIn("Traceback", output)
        self.assertEqual(run.returncode, code, output)
        return output
