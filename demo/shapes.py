"""The shapes that the swarm of the second act takes. Each has 36 places, about a metre apart."""

from __future__ import annotations

import math
from itertools import combinations

from recording import Point


def block() -> list[Point]:
    return [(column - 2.5, row - 2.5) for column in range(6) for row in range(6)]


def wedge() -> list[Point]:
    """A triangle that points along x."""
    return [
        ((14 / 3 - column) * 0.8, (row - column / 2) * 0.95)
        for column in range(8)
        for row in range(column + 1)
    ]


def rings() -> list[Point]:
    places = []
    for radius, count in ((1.0, 6), (1.9, 12), (2.8, 18)):
        angles = (math.tau * (index + 0.5) / count for index in range(count))
        places += [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
    return places


def matched(old: list[Point], new: list[Point]) -> list[Point]:
    """The new places, ordered so that no two robots would have shorter ways if they swapped.

    That keeps robots from flying through each other, which the controller does not prevent.
    """
    places, has_swapped = list(new), True

    def cost(robot: int, place: int) -> float:
        return math.dist(old[robot], places[place]) ** 2

    while has_swapped:
        has_swapped = False
        for a, b in combinations(range(len(places)), 2):
            if cost(a, b) + cost(b, a) < cost(a, a) + cost(b, b) - 1e-9:
                places[a], places[b], has_swapped = places[b], places[a], True
    return places
