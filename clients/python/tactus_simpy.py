"""Runs an ordinary SimPy model in step with a Tactus federation.

    with tactus.join(lookahead=1, publish=["Shipment"], subscribe=["Order"]) as federate:
        env = tactus_simpy.Environment(federate)
        env.process(warehouse(env))  # which yields env.receive("Order"), and calls env.send("Shipment")
        env.run()
"""

from __future__ import annotations

import math
from typing import Any, Mapping, Optional

import simpy
import simpy.core
import simpy.events

import tactus

__all__ = ["Environment"]

_LOWEST = simpy.events.NORMAL + 1  # SimPy takes the smaller number first


class Environment(simpy.Environment):  # type: ignore[misc]  # SimPy 3 has no annotations
    """An environment whose clock moves only as far as the federation grants. The federate must be constrained.

    What arrives goes into `inbox`, a FilterStore of tactus events, at its timestamp. It has
    the lowest priority: the model's own events at that time come first, and all that one
    arrival sets off at that time comes before the next arrival.
    """

    _now: float

    def __init__(self, federate: tactus.Federate) -> None:
        super().__init__(federate.now)
        self.federate = federate
        self.inbox = simpy.FilterStore(self)

    def receive(self, class_name: str) -> simpy.Event:
        """Returns an event whose value is the next interaction of a class, named by its path or its last part."""
        def wanted(event: tactus.Event) -> bool:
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

    def run(self, until: Any = None) -> Any:
        """Is SimPy's run, but an empty event list waits for the federation, and no run passes the federation's end.

        With no until, it returns when all at or before that end is done, or nothing can ever arrive.
        """
        is_time = until is not None and not isinstance(until, simpy.Event)
        # The sum is how SimPy rounds the time at which it stops.
        if is_time and self.now + (until - self.now) > self.federate.until:
            until = None
        return super().run(until)

    def step(self) -> None:
        """Processes the next event, first waiting for the federation if that would move the clock."""
        while self.peek() > self.federate.now:
            if self.federate.done:
                raise simpy.core.EmptySchedule()
            self._synchronize()
        super().step()

    def _synchronize(self) -> None:
        federate, wanted = self.federate, self.peek()
        events = federate.next(wanted)
        if federate.done and min(wanted, federate.until) == math.inf:
            # The grant is the end of time. As in plain SimPy, the clock stays at the last event.
            granted = self.now
        else:
            granted = federate.now
        # The clock is set, because now + (granted - now) may round to another time.
        self._now = granted
        for event in events:
            _Arrival(self, event)

    def _stamp(self, delay: Optional[float]) -> Optional[float]:
        if delay is None:
            delay = self.federate.lookahead
        return None if delay is None else self._now + delay


class _Arrival(simpy.Event):  # type: ignore[misc]
    """Puts an event into the inbox once nothing else is due now."""

    def __init__(self, env: Environment, event: tactus.Event) -> None:
        super().__init__(env)
        self._ok, self._value = True, event  # as succeed() would, but that takes no priority
        self.callbacks.append(lambda _: env.inbox.put(event))
        env.schedule(self, _LOWEST)
