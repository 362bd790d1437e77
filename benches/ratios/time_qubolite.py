"""Prints the seconds that qubolite's brute force takes on one thread for a MAX-NAE file with k <= 3, and its optimum."""

import sys
import time
from itertools import combinations

import numpy as np
from qubolite import qubo
from qubolite.solving import brute_force


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        lines: list[list[str]] = [line.split() for line in file if not line.startswith("c")]
    n: int = int(lines[0][2])
    matrix: np.ndarray = np.zeros((n, n))
    constant: float = 0.0
    for line in lines[1:]:
        clause: list[int] = sorted(map(int, line[:-1]), key=abs)
        # A clause that holds has one pair of unequal literals if it has two literals, and two such pairs if three.
        share: float = 1 / (len(clause) - 1)
        for first, second in combinations(clause, 2):
            i, j = abs(first) - 1, abs(second) - 1
            signed: float = share if first * second > 0 else -share
            constant += share if first * second < 0 else 0
            matrix[i, i] += signed
            matrix[j, j] += signed
            matrix[i, j] -= 2 * signed
    # The last variable stays false, as it does in the kernel.
    problem: qubo = qubo(-matrix[:-1, :-1])
    start: float = time.perf_counter()
    _, energy = brute_force(problem, max_threads=1)
    print(time.perf_counter() - start, round(constant - energy))


main(sys.argv[1])
