import os
import random
import sys

import pytest

from hdlcodes.xor import parallel, search
from hdlcodes.xor.draft import cut_into_gates
from hdlcodes.xor.graph import Graph
from hdlcodes.xor.greedy import greedy_draft
from hdlcodes.xor.moves import Moves
from hdlcodes.xor.problem import Problem
from tests.xor.networks import assert_computes, random_request


def random_problem(generator):
    while True:
        rows, *rest = random_request(generator)
        if (problem := Problem(tuple(rows), *rest)).targets:
            return problem


def assert_sound(problem, draft, depth):
    network = cut_into_gates(problem, draft)
    assert_computes(network, problem.rows, problem.fan_in, problem.gated, depth)
    assert problem.gate_bound <= len(network.gates) == draft.gate_count


@pytest.mark.parametrize("seed", range(100))
def test_every_first_draft_is_sound(seed):
    generator = random.Random(seed)
    problem = random_problem(generator)
    depth = problem.least_depth + generator.randrange(2)
    bands, tries = generator.randint(1, 4), generator.randrange(4)
    assert_sound(problem, greedy_draft(problem, depth, bands=bands, tries=tries), depth)


@pytest.mark.parametrize("seed", range(60))
def test_moves_stay_sound_when_far_too_hot(seed):
    generator = random.Random(seed)
    problem = random_problem(generator)
    depth = problem.least_depth + generator.choice([0, 1, 4])
    graph = Graph(problem, depth, greedy_draft(problem, depth, bands=1, tries=0))
    moves = Moves(graph, seed)
    for _ in range(10):
        moves.run(150, temperature=3)
        assert_sound(problem, graph.draft(), depth)


def test_a_spare_pin_of_twins_cancels_a_column():
    # Inputs 0 and 1 are twins, and input 2 is in all their rows but the first.
    rows = tuple(0b011 | (row > 0) << 2 | 8 << row for row in range(6))
    draft = greedy_draft(Problem(rows, 9, 4, 0b001), 3, bands=1, tries=0)
    assert sorted(draft.sums[0]) == [0, 1, 2]
    assert [row for row, operands in enumerate(draft.sums[1:]) if 2 in operands] == [0]


def test_one_core_and_two_give_the_same_draft(monkeypatch):
    monkeypatch.setattr(search, "MOST_STEPS", 1_000)
    generator = random.Random(0)
    problem = Problem(tuple(generator.getrandbits(24) for _ in range(20)), 24, 4, 0)
    workers, start = [], parallel._start
    monkeypatch.setattr(parallel, "_start", lambda call: workers.append(start(call)) or workers[-1])
    results = []
    for cores in (1, 2):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        results.append(search.search(problem, 3, search.EFFORTS["high"]))
    assert results[0] == results[1]
    assert workers[0] is None
    assert workers[1].returncode == 0


def test_the_second_call_runs_in_another_process(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    first, second = parallel.run_both(os.getpid, os.getpid)
    assert first == os.getpid() != second


@pytest.mark.parametrize("fault", ["missing", "crashes", "not python"])
def test_the_second_call_runs_here_if_no_worker_can(fault, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    if fault == "crashes":
        monkeypatch.setattr(parallel, "_WORKER", "raise SystemExit(1)")
    else:
        name = "python" if fault == "missing" else "application"
        monkeypatch.setattr(sys, "executable", str(tmp_path / name))
    assert parallel.run_both(os.getpid, os.getpid) == (os.getpid(), os.getpid())
