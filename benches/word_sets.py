"""Solves the Aho-Corasick automaton of some DNA words in SymPy, for benches/word_sets.rs.

Usage: word_sets.py SECONDS WORD... < oddmer's text of the function

Tries each of SymPy's solvers for at most SECONDS, under uniform letters. Prints a JSON object with the seconds that
each took, or null where it ran out of time. Fails if a result differs from oddmer's.
"""

import json
import signal
import sys
import time
from collections.abc import Callable
from types import FrameType
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

LETTERS = "ACGT"


def system(words: list[str]) -> tuple[Any, Any]:
    """The matrix I - zT(x) and a column of ones. The first unknown is the generating function."""
    states = sorted({word[:length] for word in words for length in range(len(word) + 1)})
    marks = sympy.symbols(f"x1:{len(words) + 1}")
    matrix = sympy.eye(len(states))
    for row, state in enumerate(states):
        for letter in LETTERS:
            text = state + letter
            target = next(text[start:] for start in range(len(text) + 1) if text[start:] in states)
            ending = [mark for mark, word in zip(marks, words, strict=True) if target.endswith(word)]
            matrix[row, states.index(target)] -= sympy.Symbol("z") * sympy.Mul(*ending) / len(LETTERS)
    return matrix, sympy.ones(len(states), 1)


def by_lu(matrix: Any, ones: Any) -> Any:
    return sympy.cancel(matrix.LUsolve(ones)[0])


def by_linsolve(matrix: Any, ones: Any) -> Any:
    return sympy.linsolve((matrix, ones)).args[0][0]


def by_domain_matrix(matrix: Any, ones: Any) -> Any:
    left, right = DomainMatrix.from_Matrix(matrix * len(LETTERS)).unify(DomainMatrix.from_Matrix(ones * len(LETTERS)))
    numerators, denominator = left.solve_den(right)
    above, below = numerators[0, 0].element.cancel(denominator)
    return above.as_expr() / below.as_expr()


def expire(_number: int, _frame: FrameType | None) -> None:
    raise TimeoutError


def seconds(solve: Callable[[Any, Any], Any], words: list[str], limit: int, expected: Any) -> float | None:
    matrix, ones = system(words)
    signal.alarm(limit)
    start = time.perf_counter()
    try:
        function = solve(matrix, ones)
    except TimeoutError:
        return None
    taken = time.perf_counter() - start
    signal.alarm(0)
    if sympy.cancel(function - expected) != 0:
        sys.exit(f"{solve.__name__} gives another function than oddmer")
    return taken


def main() -> None:
    limit, words, expected = int(sys.argv[1]), sys.argv[2:], sympy.sympify(sys.stdin.read())
    signal.signal(signal.SIGALRM, expire)
    solvers = {"LUsolve and cancel": by_lu, "linsolve": by_linsolve, "DomainMatrix.solve_den": by_domain_matrix}
    print(json.dumps({name: seconds(solve, words, limit, expected) for name, solve in solvers.items()}))


if __name__ == "__main__":
    main()
