"""Runs an ordinary SimPy model in step with a Tactus federation.

    with tactus.join(lookahead=1, publish=["Shipment"], subscribe=["Order"]) as federate:
        env = tactus_simpy.Environment(federate)
        env.process(warehouse(env))  # which yields env.receive("Order"), and calls env.send("Shipment")
        env.run()
"""

from __future__ import annotations

import sys
from typing import Any, Mapping, Optional

import simpy
import simpy.core
import simpy.events

import tactus

__all__ = ["Environment"]

_LOWEST = simpy.events.NORMAL + 1  # SimPy takes the smaller number first
_FINAL_TIMES = sys.float_info.max, 2**63 - 1


class Environment(simpy.Environment):  # type: ignore[misc]  # SimPy 3 has no annotations
    """An environment whose clock moves only as far as the federation grants. The federate must be constrained.

    What arrives goes into `inbox`, a FilterStore of tactus events, at its timestamp. It has
    the lowest priority: the model's own events at that time come first, and all that one
    arrival sets off at that time comes before the next arrival.

    In run(), an empty event list waits for the federation. It returns once the federation's
    run is over, even if its own until has not come.
    """

    _now: float

    def __init__(self, federate: tactus.Federate) -> None:
        super().__init__(federate.now)
        self.federate = federate
        self.inbox = simpy.FilterStore(self)

    def receive(self, class_name: str) -> simpy.Event:
        """Returns an event whose value is the next interaction of a class, or scheduled event of that name.

        A class is named by its path or its last part.
        """
        def wanted(event: tactus.Event) -> bool:
            if isinstance(event, tactus.Scheduled):
                return event.name == class_name
            return isinstance(event, tactus.Interaction) and f".HLAinteractionRoot.{event.class_name}".endswith(ending)

        ending = "." + class_name
        return self.inbox.get(wanted)

    def send(self, class_name: str, values: Optional[Mapping[str, Any]] = None, delay: Optional[float] = None) -> None:
        """Sends an interaction that arrives after the delay, by default the lookahead."""
        self.federate.send(class_name, values, self._stamp(delay))

    def update(self, object: str, values: Mapping[str, Any], delay: Optional[float] = None) -> None:
        """Updates an object from `federate.register` after the delay, by default the lookahead."""
        self.federate.update(object, values, self._stamp(delay))

    def delete(self, object: str, delay: Optional[float] = None) -> None:
        """Deletes an object after the delay, by default the lookahead."""
        self.federate.delete(object, self._stamp(delay))

    def step(self) -> None:
        """Processes the next event, first waiting for the federation if that would move the clock."""
        while self.peek() > self.federate.now:
            if self.federate.done:
                raise simpy.core.EmptySchedule() if self.federate.now in _FINAL_TIMES else _RunOver(None)
            self._synchronize()
        super().step()

    def _synchronize(self) -> None:
        events = self.federate.next(self.peek())
        # At the end of time the clock stays at the last event, as in plain SimPy.
        if self.federate.now not in _FINAL_TIMES:
            self._now = self.federate.now  # it is set, because now + (granted - now) may round to another time
        for event in events:
            _Arrival(self, event)

    def _stamp(self, delay: Optional[float]) -> Optional[float]:
        if delay is None:
            delay = self.federate.lookahead
        return None if delay is None else self._now + delay


class _RunOver(simpy.core.StopSimulation, simpy.core.EmptySchedule):  # type: ignore[misc]
    """Makes run() return, whatever its until. To a caller of step() it is the usual end."""


class _Arrival(simpy.Event):  # type: ignore[misc]
    """Puts an event into the inbox once nothing else is due now."""

    def __init__(self, env: Environment, event: tactus.Event) -> None:
        super().__init__(env)
        self._ok, self._value = True, event  # as succeed() would, but that takes no priority
        self.callbacks.append(lambda _: env.inbox.put(event))
        env.schedule(self, _LOWEST)
