"""Strokes, polylines and the vpype plug-in."""

from itertools import pairwise

import numpy as np
import pytest

import aco_simd

RING = np.exp(2j * np.pi * (np.arange(13) % 12) / 12)


def travel(lines):
    return sum(abs(b[0] - a[-1]) for a, b in pairwise(lines))


@pytest.mark.parametrize(("flip", "best"), [(True, 39), (False, 39 * np.hypot(9, 1))])
def test_hatching_is_drawn_line_by_line(flip, best):
    starts = 1j * np.random.default_rng(1).permutation(40)
    order, flipped = aco_simd.order_strokes(starts, starts + 9, flip=flip, origin=0j, iterations=20)
    lines = np.column_stack([starts, starts + 9])[order]
    lines[flipped] = lines[flipped, ::-1]
    assert (sorted(order), lines[0, 0], flipped.any()) == (list(range(40)), 0, flip)
    assert travel(lines) == pytest.approx(best)


def test_no_strokes():
    assert [len(part) for part in aco_simd.order_strokes([], [])] == [0, 0]
    assert aco_simd.order_polylines([]) == []


def test_loops_begin_where_the_pen_passes():
    lines = aco_simd.order_polylines([RING + 10, RING])
    assert travel(lines) == pytest.approx(8)
    assert all(line[0] == line[-1] and len(set(line)) == 12 for line in lines)
    assert travel(aco_simd.order_polylines([RING + 10, RING], reloop=False)) == 10


def test_bad_strokes_are_named():
    with pytest.raises(ValueError, match="^ends: has 1 rows, and starts has 2"):
        aco_simd.order_strokes([[0, 0], [1, 1]], [[0, 0]])
    with pytest.raises(ValueError, match="^ends: row 1: "):
        aco_simd.order_strokes([[0, 0], [1, 1]], [[0, 0], [np.nan, 0]])
    with pytest.raises(ValueError, match=r"^starts: must have the shape \(n, 2\)"):
        aco_simd.order_strokes([[0, 0, 0]], [[0, 0, 0]])
    with pytest.raises(ValueError, match="^origin: "):
        aco_simd.order_strokes([[0, 0]], [[1, 1]], origin=(1, 2, 3))
    with pytest.raises(ValueError, match="^lines: row 1: it has no point"):
        aco_simd.order_polylines([[[0, 0], [1, 1]], []])


def test_the_plug_in_sorts_each_layer_and_keeps_the_drawing():
    vpype, cli = pytest.importorskip("vpype"), pytest.importorskip("vpype_cli")
    drawing = "random -l 1 -n 60 circle -l 2 0 0 20 circle -l 2 100 0 20 color -l 2 red"
    cli.execute(f"{drawing} write in.svg", global_opt="--seed 1")
    given, greedy = (
        cli.execute("read --no-crop in.svg"),
        cli.execute("read --no-crop in.svg linesort"),
    )
    cli.execute("read --no-crop in.svg acosort write out.svg")
    result = cli.execute("read --no-crop out.svg")
    for number, layer in result.layers.items():
        assert len(layer) == len(given.layers[number])
        assert layer.length() == pytest.approx(given.layers[number].length())
        assert layer.pen_up_length()[0] < greedy.layers[number].pen_up_length()[0]
    assert result.layers[2].pen_up_length()[0] == pytest.approx(60, abs=0.5)
    assert result.layers[2].property("vp_color") == vpype.Color("red")
    kept = cli.execute("read --no-crop in.svg acosort --no-flip --no-reloop --origin 0 0")
    for number, layer in kept.layers.items():
        assert {line[0] for line in layer} == {line[0] for line in given.layers[number]}
