"""A line of three machines, as an ordinary SimPy model. Times are in minutes.

Only the calls of register, update, send and receive know of the federation.
"""

from __future__ import annotations

import itertools
import random
import sys
from pathlib import Path
from typing import Any, Generator, Optional

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))
sys.path.append("/usr/lib/python3/dist-packages")  # Debian's SimPy, for a Python that has none of its own

import simpy  # noqa: E402

import tactus  # noqa: E402
import tactus_simpy  # noqa: E402

REPORTING_DELAY = 0.5  # until others learn of what happens here; the lookahead
ARRIVAL_GAP = 6.0  # the mean time between two blanks
WORK_TIMES = {"saw": 4.0, "lathe": 5.0, "grinder": 4.5}  # the mean for a part, in the line's order
WEAR_PER_PART = 0.02  # on average
SCRAP_WHEN_WORN = 0.2  # the share of parts that a machine spoils just before it breaks down
SERVICE_TIME = 10.0
REPAIR_TIME = 120.0

Process = Generator[simpy.Event, Any, None]


class Machine:
    """Works on the parts of its queue, and passes the good ones on."""

    def __init__(self, env: tactus_simpy.Environment, name: str, following: Optional[Machine]) -> None:
        self.env, self.name, self.following = env, name, following
        # With a stream each, a service here changes no draw elsewhere.
        self.random = random.Random(f"{env.federate.seed}/{name}")
        self.queue = simpy.Store(env)
        self.crew = simpy.Resource(env)  # work and service exclude each other
        self.part: Optional[int] = None
        self.wear = 0.0
        env.federate.register("Machine", name)
        env.process(self.work())

    def show(self, state: str) -> None:
        self.env.update(self.name, {"state": state, "wear": self.wear})

    def work(self) -> Process:
        self.show("Idle")
        while True:
            self.part = yield self.queue.get()
            with self.crew.request() as turn:
                yield turn
                self.show("Working")
                yield self.env.timeout(WORK_TIMES[self.name] * self.random.uniform(0.5, 1.5))
                self.pass_on()
                self.wear = min(self.wear + self.random.expovariate(1 / WEAR_PER_PART), 1)
                if self.wear == 1:
                    yield from self.renew("Broken", REPAIR_TIME)
                self.show("Idle")

    def pass_on(self) -> None:
        part, self.part = self.part, None
        if self.random.random() < SCRAP_WHEN_WORN * self.wear**2:
            self.env.send("PartMoved", {"part": part, "move": "Scrapped"})
        elif self.following:
            self.following.queue.put(part)
        else:
            self.env.send("PartMoved", {"part": part, "move": "Shipped"})

    def service(self) -> Process:
        with self.crew.request() as turn:
            yield turn
            yield from self.renew("InService", SERVICE_TIME)
            self.show("Idle")

    def renew(self, state: str, duration: float) -> Process:
        self.show(state)
        yield self.env.timeout(duration)
        self.wear = 0

    def parts(self) -> int:
        return len(self.queue.items) + (self.part is not None)


def release_blanks(env: tactus_simpy.Environment, first: Machine) -> Process:
    arrivals = random.Random(env.federate.seed)
    for part in itertools.count(1):
        yield env.timeout(arrivals.expovariate(1 / ARRIVAL_GAP))
        env.send("PartMoved", {"part": part, "move": "Released"})
        first.queue.put(part)


def obey_control(env: tactus_simpy.Environment, machines: dict[str, Machine]) -> Process:
    while True:
        order = yield env.receive("Service")
        env.process(machines[order.values["machine"]].service())


def main() -> None:
    with tactus.join(lookahead=REPORTING_DELAY, publish=["Machine", "PartMoved"], subscribe=["Service"]) as federate:
        env = tactus_simpy.Environment(federate)
        machines: dict[str, Machine] = {}
        following = None
        for name in reversed(WORK_TIMES):
            machines[name] = following = Machine(env, name, following)
        env.process(release_blanks(env, machines["saw"]))
        env.process(obey_control(env, machines))
        # The plant stops a little early, so that its last report arrives before the run ends.
        env.run(until=federate.until - REPORTING_DELAY if federate.until > REPORTING_DELAY else None)
    print(f"{sum(machine.parts() for machine in machines.values())} parts are still on the line")


if __name__ == "__main__":
    main()
