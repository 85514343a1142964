"""A shipping agency on the Python client. It counts hours, kilograms and cents, as the federation does."""

import math
import random
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "clients" / "python"))

import tactus  # noqa: E402

PAPERWORK = 1  # hours until others hear of anything: the lookahead
VOYAGE = 36  # hours
LAST_ORDER = 600  # so that every shipment arrives within the run
PRICE = 210  # cents a kilogram


class Agency:
    def __init__(self, federate: tactus.Federate) -> None:
        self.federate = federate
        self.random = random.Random(federate.seed)
        self.partners: list[str] = []
        self.stock = 10_000.0
        self.cash = 5_000_000

    def run(self) -> None:
        self.federate.register("Agency", self.federate.name)
        self.book(0, 0)
        due = 24.0
        while not self.federate.done:
            for event in self.federate.next(due):
                if isinstance(event, tactus.Reflect) and event.object not in self.partners:
                    self.partners.append(event.object)
                elif isinstance(event, tactus.Interaction) and event.values["to"] == self.federate.name:
                    self.receive(event)
            if self.federate.now == due:
                self.order()
                due += self.random.randrange(12, 36)
                if due > LAST_ORDER:
                    due = math.inf
        print(f"ends with {self.stock:.1f} kg and {self.cash} cents", file=sys.stderr)

    def order(self) -> None:
        goods = self.random.randrange(500, 3000)
        if self.partners and self.cash >= goods * PRICE:
            self.send("Order", self.random.choice(self.partners), goods, goods * PRICE, PAPERWORK)
            self.book(0, -goods * PRICE)

    def receive(self, event: tactus.Interaction) -> None:
        goods, money = event.values["goods"], event.values["money"]
        if event.class_name == "Shipment":
            self.book(goods, money)
        elif goods <= self.stock:
            self.send("Shipment", event.sender, goods, 0, VOYAGE)
            self.book(-goods, money)
        else:
            self.send("Shipment", event.sender, 0, money, PAPERWORK)

    def send(self, class_name: str, to: str, goods: float, money: int, delay: float) -> None:
        self.federate.send(class_name, {"to": to, "goods": goods, "money": money}, self.federate.now + delay)

    def book(self, goods: float, money: int) -> None:
        self.stock += goods
        self.cash += money
        books = {"stock": self.stock, "cash": self.cash}
        self.federate.update(self.federate.name, books, self.federate.now + PAPERWORK)


if __name__ == "__main__":
    CLASSES = ["Agency", "Order", "Shipment"]
    with tactus.join(lookahead=PAPERWORK, publish=CLASSES, subscribe=CLASSES) as joined:
        Agency(joined).run()
