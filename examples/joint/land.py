"""A column of trucks that marches inland to cover. Times are in minutes, and distances in kilometres.

It has no event list of its own: schedule, cancel and next stand for push, remove and pop.
"""

import random
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))

import tactus  # noqa: E402

LEG = 10  # between two reports of the position
JAM_DELAY = 1  # from a launch to the jamming of its shell
BLAST = 0.3  # how near a shell must fall


class Column:
    def __init__(self, federate: tactus.Federate) -> None:
        self.federate, self.random = federate, random.Random(federate.seed)
        self.trucks: int = federate.properties["trucks"]
        self.kph: float = federate.properties["speed"]
        self.impacts = 0
        federate.schedule("march", 0)

    def km(self) -> float:
        return self.kph * self.federate.now / 60

    def handle(self, event: tactus.Scheduled) -> None:
        federate, now = self.federate, self.federate.now
        if event.name == "march" and self.km() >= federate.properties["cover"]:
            self.end(f"{self.trucks} trucks reach cover")
        elif event.name == "march":
            # The priority puts the report ahead of whatever the ship does in this instant.
            federate.schedule("report", now, {"km": self.km(), "kph": self.kph}, priority=1)
            federate.schedule("march", now + LEG, priority=1)
        elif event.name == "incoming" and self.random.random() < federate.properties["jamming"]:
            federate.schedule("jam", now + JAM_DELAY, event.args)
        elif event.name == "impact":
            self.impacts += 1
            self.log(f"shell {event.args['shell']} lands {event.args['km']:.2f} km inland")
            if abs(event.args["km"] - self.km()) < BLAST:
                self.trucks -= min(self.trucks, self.random.randint(1, 3))
            if self.trucks == 0:
                federate.cancel("march")
                self.end("the last truck is lost")

    def end(self, why: str) -> None:
        self.log(why)
        self.federate.stop(self.federate.now)

    def log(self, text: str) -> None:
        print(f"{self.federate.now:3.0f} min: {text}")


def main() -> None:
    with tactus.join() as federate:
        column = Column(federate)
        while not federate.done:
            for event in federate.next():
                if isinstance(event, tactus.Scheduled):
                    column.handle(event)
        federate.measure("impacts", column.impacts)
        federate.measure("trucks", column.trucks)


if __name__ == "__main__":
    main()
