"""Draws the second act as SVG: the chains at each moment of note, and the leaders over time."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import cycle, groupby, pairwise
from pathlib import Path

from act import Moment
from audit import Audit, leaders_needed, link_share
from canvas import FAILED, FAINT, INK, LEADER, MUTED, WIDTH, Canvas
from recording import Point, Recording

HEIGHT, MARGIN = 476, 24
PANEL, PANEL_MIDDLE, SCALE = (WIDTH - 2 * MARGIN) / 4, 186, 32  # pixels, and pixels a metre
KEY, CHART_TOP, CHART_BOTTOM = 326, 358, 430
CHART_LEFT, CHART_RIGHT = MARGIN + 24, WIDTH - 190

CHAINS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9")  # from Okabe and Ito's palette
USED, IGNORED, PROVEN = "#9aa5b1", "#eba996", "#009e73"

Segment = tuple[Point, Point]


class SwarmPicture:
    def __init__(self, recording: Recording, moments: list[Moment], audit: Audit) -> None:
        self.recording, self.moments, self.audit = recording, moments, audit
        title = f"{len(recording.tracks)} robots regroup under a budget of {audit.budget} leaders"
        self.canvas = Canvas(HEIGHT, title)

    def write(self, path: Path) -> None:
        for index, moment in enumerate(self.moments):
            middle = MARGIN + PANEL * (index + 0.5)
            self._draw_caption(moment, middle)
            self._draw_swarm(moment.time, middle)
        self._draw_key()
        self._draw_chart()
        self.canvas.write(path)

    def _draw_caption(self, moment: Moment, middle: float) -> None:
        recording, time = self.recording, moment.time
        leaders = len(recording.assignments.at(time).leaders)
        needed = leaders_needed(recording.graphs.at(time))
        figures = f"{leaders} leaders, not {needed}; {link_share(recording, time):.0%} of links"
        self.canvas.text((middle, 28), moment.caption, INK, 16, font_weight="bold")
        self.canvas.text((middle, 50), figures)

    def _draw_swarm(self, time: float, middle: float) -> None:
        heard, in_use = self.recording.graphs.at(time), self.recording.in_use(time)
        places = self._places(time, middle)

        def segments(pairs: set[tuple[str, str]]) -> list[Segment]:
            return [(places[first], places[second]) for first, second in sorted(pairs)]

        self._draw_ignored(segments(heard.pairs() - in_use.pairs()))
        self._draw_segments(segments(in_use.pairs()), USED, 1.3)
        chains = in_use.chains(self.recording.assignments.at(time).leaders)
        for chain, colour in zip(chains, cycle(CHAINS)):
            self._draw_chain([places[robot] for robot in chain], colour)
        for robot in sorted(in_use.robots.difference(*chains)):
            self.canvas.robot(places[robot], "follower", radius=4)
        for robot in sorted(places.keys() - heard.robots):
            if abs(places[robot][0] - middle) < PANEL / 2:
                self._draw_cross(places[robot])

    def _places(self, time: float, middle: float) -> dict[str, Point]:
        """Centres the robots that are still flying in the panel."""
        points = {robot: track.at(time) for robot, track in self.recording.tracks.items()}
        xs, ys = zip(*(points[id] for id in self.recording.graphs.at(time).robots), strict=True)
        x0, y0 = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        return {
            robot: (middle + (x - x0) * SCALE, PANEL_MIDDLE - (y - y0) * SCALE)
            for robot, (x, y) in points.items()
        }

    def _draw_segments(
        self, segments: Iterable[Segment], colour: str, width: float, **more: str
    ) -> None:
        path = "".join(f"M{x0:.0f} {y0:.0f}L{x1:.0f} {y1:.0f}" for (x0, y0), (x1, y1) in segments)
        self.canvas.add("path", d=path, stroke=colour, stroke_width=width, **more)

    def _draw_ignored(self, segments: Iterable[Segment]) -> None:
        self._draw_segments(segments, IGNORED, 1.2, stroke_dasharray="2.5 2.5")

    def _draw_chain(self, places: list[Point], colour: str) -> None:
        self.canvas.line(places, colour, 4, stroke_linejoin="round")
        # A line of no length with round ends is a dot, in a third of the bytes of a circle.
        dots = [(place, place) for place in places[1:]]
        self._draw_segments(dots, colour, 11, stroke_linecap="round")
        self._draw_segments(dots, "white", 5, stroke_linecap="round")
        self._draw_leader(places[0], colour)

    def _draw_leader(self, at: Point, colour: str) -> None:
        corner = {"x": round(at[0]) - 8, "y": round(at[1]) - 8}
        self.canvas.add(
            "rect", **corner, width=16, height=16, rx=3, fill=colour, stroke=INK, stroke_width=2
        )

    def _draw_cross(self, at: Point) -> None:
        x, y = at
        arms = [((x - 5, y - 5), (x + 5, y + 5)), ((x - 5, y + 5), (x + 5, y - 5))]
        self._draw_segments(arms, LEADER, 3, stroke_linecap="round")

    def _draw_key(self) -> None:
        def label(x: float, text: str) -> None:
            self.canvas.text((x, KEY), text, text_anchor="start")

        self._draw_chain([(150, KEY), (174, KEY), (196, KEY)], CHAINS[0])
        label(210, "a leader and its chain in the proof")
        self._draw_segments([((440, KEY), (464, KEY))], USED, 1.3)
        label(472, "other link in use")
        self._draw_ignored([((596, KEY), (620, KEY))])
        label(628, "link ignored")
        self._draw_cross((732, KEY))
        label(746, "failed robot")

    def _draw_chart(self) -> None:
        audit, canvas = self.audit, self.canvas
        leading = [(spell.start, len(spell.leaders)) for spell in audit.spells]
        highest = max(count for _, count in audit.needed + leading)

        def across(time: float) -> float:
            return CHART_LEFT + (CHART_RIGHT - CHART_LEFT) * time / audit.duration

        def up(count: float) -> float:
            return CHART_BOTTOM - (CHART_BOTTOM - CHART_TOP) * count / highest

        def draw_steps(counts: list[tuple[float, int]], name: str, colour: str) -> None:
            steps = [next(equal) for _, equal in groupby(counts, key=lambda it: it[1])]
            points = []
            for (start, count), (end, _) in pairwise([*steps, (audit.duration, 0)]):
                points += [(across(start), up(count)), (across(end), up(count))]
            canvas.line(points, colour, 2)
            canvas.text((CHART_RIGHT + 10, points[-1][1]), name, colour, text_anchor="start")

        for count in range(audit.budget, highest + 1, audit.budget):
            canvas.line([(CHART_LEFT, up(count)), (CHART_RIGHT, up(count))], FAINT, 1)
            canvas.text((CHART_LEFT - 8, up(count)), str(count), size=12, text_anchor="end")
        draw_steps(audit.needed, "leaders needed with all links", FAILED)
        draw_steps(leading, "leaders under the budget", INK)

        bars = []
        for is_proven, group in groupby(audit.spells, key=lambda spell: spell.is_proven):
            spells = list(group)
            if is_proven:
                ends = across(spells[0].start), across(spells[-1].end)
                bars.append(f"M{ends[0]:.1f} {CHART_BOTTOM}H{ends[1]:.1f}")
        canvas.add("path", d="".join(bars), stroke=PROVEN, stroke_width=8)
        proven = f"proven {audit.mean(lambda spell: spell.is_proven):.1%} of the time"
        canvas.text((CHART_RIGHT + 10, CHART_BOTTOM), proven, PROVEN, text_anchor="start")
        for time in range(0, int(audit.duration) + 1, 10):
            canvas.text((across(time), CHART_BOTTOM + 20), f"{time} s", MUTED, 12)
