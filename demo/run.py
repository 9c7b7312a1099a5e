"""Flies two formations on real ROS 2: a V that splits and rejoins, and a swarm under a budget."""

from __future__ import annotations

import argparse
import signal
import sys
from pathlib import Path

import scenario
import swarm
from account import Account
from act import FlightError
from audit import Audit
from picture import Picture
from stage import Stage
from swarm_picture import SwarmPicture

PICTURE = Path(__file__).resolve().parents[1] / "target" / "demo.svg"


def say(seconds: float, text: str) -> None:
    print(f"{seconds:5.1f} s  " + text.replace("\n", "\n" + " " * 9), flush=True)


def first_act(picture: Path) -> None:
    print("Act 1. Seven robots fly in a V, on ROS 2. Times are simulated.")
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


def second_act(picture: Path) -> None:
    print(f"Act 2. {len(swarm.ROBOTS)} robots fly under a budget of {swarm.BUDGET} leaders.")
    print("So few are enough because the selector has the robots ignore some links.\n", flush=True)
    with Stage(swarm.ARGUMENTS) as stage:
        flight = swarm.SwarmFlight(stage.node, stage.wait_until, say)
        stage.watch(flight.recording)
        flight.fly()
    audit = Audit(flight.recording, flight.failures, swarm.BUDGET)
    print("\nFrom the recorded reports, assignments and receipts, by the demo's own check:")
    for name, value in audit.summary():
        print(f"  {name:<33}{value}")
    SwarmPicture(flight.recording, flight.moments, audit).write(picture)
    print(f"\nPicture: {picture}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev demo", description=__doc__)
    parser.add_argument("--act", type=int, choices=(1, 2), help="fly only this act")
    about = "where to write the first act's SVG; the second's name ends in -budget"
    parser.add_argument("--picture", type=Path, default=PICTURE, help=about)
    arguments = parser.parse_args()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Leaving by an exception is what ends the nodes.
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    picture = arguments.picture
    try:
        if arguments.act != 2:
            first_act(picture)
        if arguments.act != 1:
            second_act(picture.parent / f"{picture.stem}-budget{picture.suffix}")
    except FlightError as error:
        print(f"The formation did not arrive: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"demo: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
