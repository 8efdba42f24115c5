"""peers.py <gudhi|ripser> <rips|voids|graph|image|mesh> <files>

Prints the seconds of one diagram, by the quickest way that the peer has, and then its bars. A file holds doubles: two sizes, then rows.
"""

import re
import subprocess
import sys
import time
from statistics import median
from typing import Callable

import gudhi
import numpy as np

try:
    from gudhi.sklearn.cubical_persistence import CubicalPersistence
    from gudhi.sklearn.rips_persistence import RipsPersistence
except ImportError:
    CubicalPersistence = RipsPersistence = None

Bars = list[tuple[int, float, float]]


def read(path: str) -> np.ndarray:
    numbers = np.fromfile(path)
    return numbers[2:].reshape(int(numbers[0]), int(numbers[1]))


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object]) -> float:
    first = seconds(work)
    if first > 0.5:
        return first
    return median(seconds(work) for _ in range(min(200, 3 + int(0.1 / first))))


def bars_of(cells: object) -> Bars:
    return [(degree, birth, death) for degree, (birth, death) in cells.persistence(2)]


def timed_transform(transformer: object, data: np.ndarray) -> tuple[float, Bars]:
    """The scikit-learn interface takes a batch, over which its own overhead is spread."""
    degrees = []
    taken = seconds(lambda: degrees.extend(transformer.transform([data])[0]))
    if taken < 0.5:
        count = min(200, 1 + int(0.05 / taken))
        taken = median_seconds(lambda: transformer.transform([data] * count)) / count
    return taken, [(degree, *bar) for degree, bars in enumerate(degrees) for bar in bars]


def gudhi_rips(distances: np.ndarray) -> tuple[float, Bars]:
    def compute(collapse: bool) -> gudhi.SimplexTree:
        tree = gudhi.SimplexTree.create_from_array(distances)
        if collapse:
            tree.collapse_edges()
        tree.expansion(2)
        tree.compute_persistence(2)
        return tree

    ways = [True, False] if len(distances) <= 100 else [True]
    results = [(median_seconds(lambda: compute(way)), bars_of(compute(way))) for way in ways]
    if RipsPersistence is not None:
        for collapses in (0, 1):
            rips = RipsPersistence(
                [0, 1], input_type="full distance matrix", num_collapses=collapses,
                homology_coeff_field=2,
            )
            results.append(timed_transform(rips, distances))
    return min(results)


def gudhi_voids(distances: np.ndarray) -> tuple[float, Bars]:
    """Its edge collapse removes next to nothing on a sphere."""
    rips = RipsPersistence(
        [0, 1, 2], input_type="full distance matrix", num_collapses=0, homology_coeff_field=2
    )
    return timed_transform(rips, distances)


def gudhi_graph(edges: np.ndarray) -> tuple[float, Bars]:
    """A row has two points, counted from 0, and their distance."""
    from scipy.sparse import coo_matrix

    ends = edges[:, :2].astype(np.int32)
    size = int(ends.max()) + 1
    matrix = coo_matrix((edges[:, 2], (ends[:, 0], ends[:, 1])), shape=(size, size))
    return min(
        timed_transform(
            RipsPersistence(
                [0, 1], input_type="distance coo_matrix", num_collapses=collapses,
                homology_coeff_field=2,
            ),
            matrix,
        )
        for collapses in (0, 1)
    )


def gudhi_image(image: np.ndarray) -> tuple[float, Bars]:
    """GUDHI puts values on squares. By duality, the negated and framed image has our finite bars."""
    dual = np.pad(-image, 1, constant_values=-image.max() - 1)

    def compute() -> gudhi.CubicalComplex:
        cubes = gudhi.CubicalComplex(top_dimensional_cells=dual)
        cubes.compute_persistence(2)
        return cubes

    if CubicalPersistence is None:
        taken, found = median_seconds(compute), bars_of(compute())
    else:
        taken, found = timed_transform(CubicalPersistence([0, 1], homology_coeff_field=2), dual)
    bars = [(1 - degree, -death, -birth) for degree, birth, death in found]
    return taken, [bar for bar in bars if np.isfinite(bar[1])]


def gudhi_mesh(heights: np.ndarray, faces: np.ndarray) -> tuple[float, Bars]:
    """Only the reduction is timed, since giving simplices their values is a loop in Python."""
    tree = gudhi.SimplexTree()
    for face in faces.astype(int):
        tree.insert(face, -np.inf)
    for vertex, height in enumerate(heights[:, 0]):
        tree.assign_filtration([vertex], height)
    tree.make_filtration_non_decreasing()
    copies = [tree.copy() for _ in range(15)]
    return median(seconds(lambda: copy.compute_persistence(2)) for copy in copies), bars_of(tree)


def ripser(distances: np.ndarray) -> tuple[float, Bars]:
    """Ripser is a program. A run that starts and reads the same file, but has no edges, is taken off."""
    path = sys.argv[3] + ".dipha"
    with open(path, "wb") as file:
        np.array([8067171840, 7, len(distances)], dtype="int64").tofile(file)
        distances.tofile(file)
    command = ["ripser", "--format", "dipha", path]
    full, idle = command + ["--dim", "1"], command + ["--dim", "0", "--threshold", "0"]

    def run(words: list[str]) -> float:
        return seconds(lambda: subprocess.run(words, stdout=subprocess.DEVNULL, check=True))

    rounds = min(400, 5 + int(0.5 / run(full)))
    taken = median(run(full) - run(idle) for _ in range(rounds))
    sections = subprocess.run(full, capture_output=True, text=True, check=True).stdout.split("dim ")
    return taken, [
        (degree, float(birth), float(death))
        for degree, section in enumerate(sections[1:])
        for birth, death in re.findall(r"\[(\S+),(\S+)\)", section)
    ]


PEERS = {
    ("gudhi", "rips"): gudhi_rips,
    ("gudhi", "voids"): gudhi_voids,
    ("gudhi", "graph"): gudhi_graph,
    ("gudhi", "image"): gudhi_image,
    ("gudhi", "mesh"): gudhi_mesh,
    ("ripser", "rips"): ripser,
}
time_taken, found = PEERS[sys.argv[1], sys.argv[2]](*map(read, sys.argv[3:]))
print(time_taken)
for found_bar in found:
    print(*found_bar)
