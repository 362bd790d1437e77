"""Runs the simulated annealing of dwave-samplers on a graph in rudy's format.

Each line of the input has a number of sweeps and a seed. The answer is a line with the seconds
that the compiled sampler took, and then each vertex's side, 1 or -1.
"""

import sys

from dimod import BinaryQuadraticModel, SampleSet
from dwave.samplers import SimulatedAnnealingSampler


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        lines: list[list[int]] = [[int(word) for word in line.split()] for line in file]
    vertices: range = range(1, lines[0][0] + 1)
    model: BinaryQuadraticModel = BinaryQuadraticModel.from_ising(
        {vertex: 0 for vertex in vertices},
        {(first, second): weight for first, second, weight in lines[1:]},
    )
    for request in sys.stdin:
        sweeps, seed = map(int, request.split())
        samples: SampleSet = SimulatedAnnealingSampler().sample(model, num_sweeps=sweeps, seed=seed)
        sides: dict[int, int] = samples.first.sample
        seconds: float = samples.info["timing"]["sampling_ns"] / 1e9
        print(seconds, *(sides[vertex] for vertex in vertices), flush=True)


main(sys.argv[1])
