"""Prints the least seconds that SciPy takes for the eigenvalues and eigenvectors of a matrix.

The one argument is a file of the matrix's entries, as raw doubles by column.
"""

import math
import sys
import time

import numpy as np
import scipy.linalg


def main() -> None:
    entries = np.fromfile(sys.argv[1])
    matrix = entries.reshape((math.isqrt(entries.size), -1), order="F")
    is_symmetric = np.array_equal(matrix, matrix.T)
    began, best = time.perf_counter(), math.inf
    while (start := time.perf_counter()) - began < 2:
        if is_symmetric:
            scipy.linalg.eigh(matrix)
        else:
            scipy.linalg.eig(matrix)
        best = min(best, time.perf_counter() - start)
    print(best)


if __name__ == "__main__":
    main()
