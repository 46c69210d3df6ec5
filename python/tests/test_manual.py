"""The examples of the documentation."""

import doctest
import re
from pathlib import Path

import pytest

import aco_simd

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_a_page_run_in_order(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    examples, names = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE), {}
    assert examples
    for number, example in enumerate(examples, 1):
        exec(compile(example, f"{page}, example {number}", "exec"), names)  # noqa: S102


def test_the_docstring():
    assert doctest.testmod(aco_simd) == (0, 2)


def test_the_types_ship():
    folder = Path(aco_simd.__file__).parent
    assert ROOT not in folder.parents or "site-packages" in folder.parts
    assert (folder / "py.typed").exists()
    assert (folder / "_native.pyi").exists()
