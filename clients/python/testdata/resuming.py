"""A model whose result depends on its whole past. It fails when it would pass the time that it is given."""

import sys

import tactus

model = {"due": 1, "sum": 0}

with tactus.join(lookahead=1, publish=["Box"], save=lambda: model, restore=model.update) as federate:
    print("from", federate.now > 0, federate.restored)
    if not federate.restored:
        federate.register("Box", "box")
    while not federate.done:
        federate.next(model["due"])
        if federate.now > int(sys.argv[1]):
            raise SystemExit(3)
        model["sum"] = (31 * model["sum"] + federate.now) % 1009
        model["due"] += 1 + model["sum"] % 3
        federate.update("box", {"count": model["sum"]}, federate.now + 1)
    print("sum", model["sum"])
