"""Draws the first act as SVG: the formation at each moment of note, and who led when."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from act import Moment
from canvas import FAILED, FAINT, FOLLOWER, INK, LEADER, MUTED, WIDTH, Canvas
from recording import Point, Recording

MARGIN, MAP_TOP, ROW_HEIGHT = 56, 92, 22
LEADER_TRAIL = "#f6c9a3"


class Picture:
    def __init__(self, recording: Recording, moments: list[Moment]) -> None:
        self.recording, self.moments = recording, moments
        points = [point for track in recording.tracks.values() for point in track.values]
        xs, ys = [x for x, _ in points], [y for _, y in points]
        self.left, self.top = min(xs), max(ys)
        # A flight that ended early keeps the scale of a whole one.
        self.scale = (WIDTH - 2 * MARGIN) / max(max(xs) - self.left, 12.0)
        self.map_bottom = MAP_TOP + (self.top - min(ys)) * self.scale
        self.led = sorted({robot for a in recording.assignments.values for robot in a.leaders})
        height = self.map_bottom + 118 + ROW_HEIGHT * len(self.led)
        self.canvas = Canvas(height, "A formation loses a leader, splits, rejoins and arrives")

    def write(self, path: Path) -> None:
        for robot in self.recording.tracks:
            self._draw_trail(robot)
        for moment in self.moments:
            self._draw_moment(moment)
        self._draw_key(self.map_bottom + 40)
        self._draw_timeline(self.map_bottom + 86)
        self.canvas.write(path)

    def _place(self, robot: str, time: float) -> Point:
        x, y = self.recording.tracks[robot].at(time)
        return MARGIN + (x - self.left) * self.scale, MAP_TOP + (self.top - y) * self.scale

    def _role(self, robot: str, time: float) -> str:
        assignment = self.recording.assignments.at(time)
        if robot in assignment.leaders:
            return "leader"
        return "follower" if robot in assignment.followers else "failed"

    def _spells(self, robot: str) -> Iterator[tuple[str, float, float]]:
        """Each role that the robot had, with its start and end."""
        times = self.recording.assignments.times
        spells = groupby(times, key=lambda time: self._role(robot, time))
        starts = [(role, next(spell)) for role, spell in spells]
        ends = [start for _, start in starts[1:]] + [max(self.recording.now, times[-1])]
        for (role, start), end in zip(starts, ends, strict=True):
            yield role, start, end

    def _draw_trail(self, robot: str) -> None:
        for role, start, end in self._spells(robot):
            times = [start + (end - start) * step / 24 for step in range(25)]
            colour, width = (LEADER_TRAIL, 5.0) if role == "leader" else (FAINT, 1.5)
            self.canvas.line([self._place(robot, time) for time in times], colour, width)

    def _draw_moment(self, moment: Moment) -> None:
        places = {robot: self._place(robot, moment.time) for robot in self.recording.tracks}
        for first, second in sorted(self.recording.graphs.at(moment.time).pairs()):
            self.canvas.line([places[first], places[second]], INK, 2)
        for robot, place in places.items():
            self.canvas.robot(place, self._role(robot, moment.time), robot)
        xs = [x for x, _ in places.values()]
        middle = (min(xs) + max(xs)) / 2
        leaders = ", ".join(self.recording.assignments.at(moment.time).leaders)
        self.canvas.text((middle, 28), moment.caption, INK, 16, font_weight="bold")
        self.canvas.text((middle, 50), f"{moment.time:.0f} s: led by {leaders}")

    def _draw_key(self, y: float) -> None:
        for index, role in enumerate(("leader", "follower", "failed")):
            x = MARGIN + 96.0 * index
            self.canvas.robot((x, y), role, radius=6)
            self.canvas.text((x + 14, y), role, text_anchor="start")
        x = MARGIN + 96 * 3 - 12
        self.canvas.line([(x, y), (x + 22, y)], INK, 2)
        self.canvas.text((x + 30, y), "radio link", text_anchor="start")
        x = WIDTH - MARGIN - self.scale
        ruler = [(x, y - 4), (x, y), (x + self.scale, y), (x + self.scale, y - 4)]
        self.canvas.line(ruler, MUTED, 1)
        self.canvas.text((x - 8, y), "1 m", text_anchor="end")

    def _draw_timeline(self, top: float) -> None:
        def across(time: float) -> float:
            return MARGIN + (WIDTH - 2 * MARGIN) * time / self.recording.now

        self.canvas.line([(24, top - 22), (WIDTH - 24, top - 22)], FAINT, 1)
        for row, robot in enumerate(self.led):
            y = top + row * ROW_HEIGHT
            self.canvas.text((MARGIN - 10, y), robot, INK, text_anchor="end")
            for role, start, end in self._spells(robot):
                ends = [(across(start), y), (across(end), y)]
                if role == "leader":
                    self.canvas.line(ends, LEADER, 12)
                elif role == "follower":
                    self.canvas.line(ends, FOLLOWER, 2)
                else:
                    self.canvas.line(ends, FAILED, 2, stroke_dasharray="3 3")
        for time in range(0, int(self.recording.now) + 1, 5):
            self.canvas.text(
                (across(time), top + len(self.led) * ROW_HEIGHT + 2), f"{time} s", size=12
            )
