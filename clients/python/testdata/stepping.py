"""A federate that tells the other a property, and then steps to the end."""

import tactus

with tactus.join(publish=["Note"], subscribe=["Note"]) as federate:
    federate.send("Note", {"count": federate.properties["count"]})
    for _ in range(federate.phases):
        federate.measure("heard", sum(event.values["count"] for event in federate.phase()))
    steps = 0
    while not federate.done:
        federate.advance()
        steps += 1
    assert federate.turns and steps * federate.step == federate.until
    federate.measure("steps", steps)
