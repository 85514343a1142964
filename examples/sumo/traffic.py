"""SUMO as a federate: its vehicles are objects, its detectors call the controller, and its signal obeys."""

import sys
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))

import tactus  # noqa: E402

import sumo_process  # noqa: E402

STEP = 0.5  # seconds. A step's results are stamped with its end, so it is also the lookahead.
JUNCTION = "junction"
ROADS = ("Main", "Side")
LETTERS = {"Red": "r", "Amber": "y", "Green": "G"}  # SUMO's for each aspect
ASPECTS = {letter: aspect for aspect, letter in LETTERS.items()}
HALTING_SPEED = 0.1  # metres a second


class Traffic:
    """Carries the state between SUMO and the federation."""

    def __init__(self, sumo: sumo_process.Connection, federate: tactus.Federate) -> None:
        self.sumo, self.federate = sumo, federate
        # SUMO's signal has a letter for each way through the junction. These are their roads.
        self.links = [sumo.lane.getEdgeID(lane) for lane in sumo.trafficlight.getControlledLanes(JUNCTION)]
        self.signal = {"main": "Red", "side": "Red"}  # until the controller speaks
        self.lamps: dict[str, str] = {}
        self.occupied = dict.fromkeys(ROADS, False)
        self.stop_lines: dict[str, float] = {}  # how far each vehicle has to drive to reach its own
        federate.register("Lamps", "lamps")
        self.obey({})

    def obey(self, signal: dict[str, Any]) -> None:
        self.signal.update(signal)
        state = "".join(LETTERS[self.signal[road.lower()]] for road in self.links)
        self.sumo.trafficlight.setRedYellowGreenState(JUNCTION, state)

    def step(self, end: float) -> None:
        self.sumo.simulationStep()
        self.report_lamps(end)
        self.report_detectors(end)
        self.report_vehicles(end)

    def report_lamps(self, time: float) -> None:
        state = self.sumo.trafficlight.getRedYellowGreenState(JUNCTION)
        lamps = {road.lower(): ASPECTS[letter] for road, letter in zip(self.links, state)}
        if lamps != self.lamps:
            self.lamps = lamps
            self.federate.update("lamps", lamps, time)

    def report_detectors(self, time: float) -> None:
        for road in ROADS:
            occupied = self.sumo.lanearea.getLastStepVehicleNumber(road) > 0
            if occupied != self.occupied[road]:
                self.occupied[road] = occupied
                self.federate.send("Detector", {"road": road, "occupied": occupied}, time)

    def report_vehicles(self, time: float) -> None:
        vehicle = self.sumo.vehicle
        for name in self.sumo.simulation.getArrivedIDList():
            del self.stop_lines[name]
            self.federate.delete(name, time)
        for name in vehicle.getIDList():
            values = {}
            if name not in self.stop_lines:
                approach = self.sumo.lane.getLength(vehicle.getLaneID(name))
                self.stop_lines[name] = approach - vehicle.getLanePosition(name)
                self.federate.register("Vehicle", name)
                values["road"] = vehicle.getRouteID(name)
            speed = vehicle.getSpeed(name)
            position = vehicle.getDistance(name) - self.stop_lines[name]
            values.update(position=position, speed=speed, stopped=speed < HALTING_SPEED)
            self.federate.update(name, values, time)


def main() -> None:
    with tactus.join(lookahead=STEP, publish=["Vehicle", "Lamps", "Detector"], subscribe=["Signal"]) as federate:
        with sumo_process.running(STEP, federate.seed or 1) as sumo:
            traffic = Traffic(sumo, federate)
            while not federate.done:
                end = federate.now + STEP
                traffic.step(end)
                for event in federate.advance(end):
                    if isinstance(event, tactus.Reflect):
                        traffic.obey(event.values)


if __name__ == "__main__":
    main()
