"""Puts the ports and the ships on the console's plan view. No agency hears it, so it changes no trade.

A ship leaves the seller when an order arrives, and is plotted by dead reckoning until the shipment does.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))

import tactus  # noqa: E402

EVERY = 4  # hours between two plots
LOOKAHEAD = 1
VOYAGE = 48  # hours, as far as the chart knows


@dataclass
class Ship:
    name: str
    seller: str
    buyer: str
    left: float


def run(federate: tactus.Federate) -> None:
    ports = federate.properties["ports"]
    ships: list[Ship] = []
    launched = 0

    def plot(name: str, start: str, end: str, share: float, **values: str) -> None:
        east, north = (round(a + share * (b - a), 2) for a, b in zip(ports[start], ports[end]))
        federate.update(name, {"position": {"east": east, "north": north}, **values}, federate.now + LOOKAHEAD)

    for port in ports:
        federate.register("Port", f"port of {port}")
    while not federate.done:
        if federate.now % 24 == 0:  # again each day, for a console that opens late
            for port in ports:
                plot(f"port of {port}", port, port, 0)
        for ship in ships:
            plot(ship.name, ship.seller, ship.buyer, min((federate.now - ship.left) / VOYAGE, 1), to=ship.buyer)
        for event in federate.advance(federate.now + EVERY):
            if not isinstance(event, tactus.Interaction) or not {event.sender, event.values["to"]} <= set(ports):
                continue
            if event.class_name == "Order":
                launched += 1
                ships.append(Ship(f"ship{launched}", event.values["to"], event.sender, federate.now))
                federate.register("Ship", ships[-1].name)
            else:
                route = [ship for ship in ships if (ship.seller, ship.buyer) == (event.sender, event.values["to"])]
                done = route[0 if event.values["goods"] else -1]  # a refusal is of the newest order
                ships.remove(done)
                federate.delete(done.name, federate.now + LOOKAHEAD)


if __name__ == "__main__":
    with tactus.join(lookahead=LOOKAHEAD, publish=["Port", "Ship"], subscribe=["Order", "Shipment"]) as joined:
        run(joined)
