"""Listens to the plant and sums up the run. It is constrained but does not regulate, so nobody waits for it."""

import statistics
import sys
from collections import Counter, defaultdict
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))

import tactus  # noqa: E402


class Parts:
    """What became of the parts."""

    def __init__(self) -> None:
        self.moves: Counter[str] = Counter()
        self.released: dict[int, float] = {}  # when, for those in the plant
        self.lead_times: list[float] = []

    def move(self, now: float, part: int, move: str) -> None:
        self.moves[move] += 1
        if move == "Released":
            self.released[part] = now
            return
        lead_time = now - self.released.pop(part)
        if move == "Shipped":
            self.lead_times.append(lead_time)

    def __str__(self) -> str:
        counts = ", ".join(f"{self.moves[move]} {move.lower()}" for move in ("Released", "Shipped", "Scrapped"))
        return f"{counts}; mean lead time {statistics.fmean(self.lead_times or [0]):.1f} min"


class Timesheet:
    """How one machine spent its time."""

    def __init__(self) -> None:
        self.state, self.since = "Idle", 0.0
        self.entered: Counter[str] = Counter()
        self.minutes: defaultdict[str, float] = defaultdict(float)

    def enter(self, now: float, state: str) -> None:
        self.minutes[self.state] += now - self.since
        self.entered[state] += 1
        self.state, self.since = state, now

    def summary(self, now: float) -> str:
        working = self.minutes["Working"] + (now - self.since if self.state == "Working" else 0)
        return f"working {working / now:.0%}, {self.entered['InService']} services, {self.entered['Broken']} breakdowns"


def main() -> None:
    parts = Parts()
    machines: defaultdict[str, Timesheet] = defaultdict(Timesheet)
    with tactus.join(constrained=True, subscribe=["Machine", "PartMoved"]) as federate:
        while not federate.done:
            for event in federate.next():
                if isinstance(event, tactus.Interaction):
                    parts.move(federate.now, event.values["part"], event.values["move"])
                elif isinstance(event, tactus.Reflect):
                    machines[event.object].enter(federate.now, event.values["state"])
    print(parts)
    for name, timesheet in sorted(machines.items()):
        print(f"{name + ':':8} {timesheet.summary(federate.now)}")


if __name__ == "__main__":
    main()
