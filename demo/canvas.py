"""The SVG shapes and colours that both pictures use."""

from __future__ import annotations

from itertools import groupby
from pathlib import Path
from xml.etree import ElementTree

from recording import Point

WIDTH, RADIUS = 960, 12

# Roles differ in shape too, for readers who cannot tell these apart.
INK, MUTED, FAINT = "#1f2933", "#616e7c", "#d9dee4"
LEADER, FOLLOWER, FAILED = "#c2570c", "#1f6fb2", "#7b8794"


class Canvas:
    def __init__(self, height: float, title: str) -> None:
        self.root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg")
        self.root.set("viewBox", f"0 0 {WIDTH} {height:.0f}")
        self.root.set("font-family", "Helvetica, Arial, sans-serif")
        self.add("title").text = title
        self.add("rect", width=WIDTH, height=height, rx=8, fill="white")

    def add(self, tag: str, **attributes: str | float) -> ElementTree.Element:
        element = ElementTree.SubElement(self.root, tag)
        for name, value in attributes.items():
            text = value if isinstance(value, str) else f"{round(value, 1):g}"
            element.set(name.replace("_", "-"), text)
        return element

    def line(self, points: list[Point], colour: str, width: float, **more: str) -> None:
        text = " ".join(point for point, _ in groupby(f"{x:.0f},{y:.0f}" for x, y in points))
        self.add("polyline", points=text, fill="none", stroke=colour, stroke_width=width, **more)

    def text(self, at: Point, text: str, colour: str = MUTED, size: int = 13, **more: str) -> None:
        """Centres the text on `at`, unless given another `text_anchor`."""
        style = {"text_anchor": "middle", **more}
        x, y = at[0], at[1] + 0.35 * size
        self.add("text", x=x, y=y, fill=colour, font_size=size, **style).text = text

    def robot(self, at: Point, role: str, label: str = "", radius: float = RADIUS) -> None:
        x, y = at
        if role == "leader":
            side = 2 * radius + 2
            self.add(
                "rect", x=x - side / 2, y=y - side / 2, width=side, height=side, rx=3, fill=LEADER
            )
        else:
            colour, dashes = (FOLLOWER, "none") if role == "follower" else (FAILED, "3 3")
            outline = {"stroke": colour, "stroke_width": "2", "stroke_dasharray": dashes}
            self.add("circle", cx=x, cy=y, r=radius, fill="white", **outline)
        if label:
            ink = {"leader": "white", "follower": FOLLOWER, "failed": FAILED}[role]
            self.text(at, label, ink, 12, font_weight="bold")

    def write(self, path: Path) -> None:
        ElementTree.indent(self.root)
        path.parent.mkdir(parents=True, exist_ok=True)
        ElementTree.ElementTree(self.root).write(path, encoding="utf-8")
