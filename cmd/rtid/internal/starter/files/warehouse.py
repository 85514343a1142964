"""A warehouse that packs one order at a time. tactus.py, beside this file, is the whole client."""

import math
import random
from collections import deque
from typing import Any

import tactus

LOOKAHEAD = 1  # all that it sends is stamped at least this far ahead

with tactus.join(lookahead=LOOKAHEAD, publish=["Shipment", "Backlog"], subscribe=["Order"]) as federate:
    chance = random.Random(federate.seed)
    federate.register("Backlog", "backlog")
    orders: deque[dict[str, Any]] = deque()
    packed_at = math.inf
    while not federate.done:
        waiting = len(orders)
        # Wait for the model's own next event, or for a message if one comes sooner.
        for event in federate.next(packed_at):
            if isinstance(event, tactus.Interaction):
                orders.append(event.values)
        if federate.now == packed_at:
            order, packed_at = orders.popleft(), math.inf
            print(f"time {federate.now}: packed {order['quantity']} {order['item']}")
            federate.send("Shipment", order, time=federate.now + LOOKAHEAD)
        if orders and packed_at == math.inf:
            packed_at = federate.now + chance.randint(2, 6)
        if len(orders) != waiting:
            federate.update("backlog", {"orders": len(orders)}, time=federate.now + LOOKAHEAD)
