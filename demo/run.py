"""Flies a formation on real ROS 2: a leader fails, and the fleet splits, rejoins and arrives."""

from __future__ import annotations

import argparse
import signal
import sys
from pathlib import Path

import scenario
from account import Account
from act import FlightError
from picture import Picture
from stage import Stage

PICTURE = Path(__file__).resolve().parents[1] / "target" / "demo.svg"


def say(seconds: float, text: str) -> None:
    print(f"{seconds:5.1f} s  " + text.replace("\n", "\n" + " " * 9), flush=True)


def first_act(picture: Path) -> None:
    print("Seven robots fly in a V, on ROS 2. Times are simulated.")
    print("The wings mirror each other, so the tip alone could not steer them apart.\n", flush=True)
    with Stage(scenario.ARGUMENTS) as stage:
        flight = scenario.Flight(stage.node, stage.wait_until, say)
        stage.watch(flight.recording, Account(flight.recording, say).catch_up)
        try:
            flight.fly()
        finally:
            if flight.moments and flight.recording.now > 0:
                Picture(flight.recording, flight.moments).write(picture)
                print(f"\nPicture: {picture}\n")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev demo", description=__doc__)
    parser.add_argument("--picture", type=Path, default=PICTURE, help="where to write the SVG")
    arguments = parser.parse_args()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Leaving by an exception is what ends the nodes.
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    picture = arguments.picture
    try:
        first_act(picture)
    except FlightError as error:
        print(f"The formation did not arrive: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"demo: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
