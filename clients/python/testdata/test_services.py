"""Ownership, regions, retraction and saves."""

import math

import tactus
from support import FOM, Case, together


class Model:
    def __init__(self, state):
        self.state = state

    def hooks(self):
        return {"save": lambda: self.state, "restore": lambda state: setattr(self, "state", state)}


class ServicesTest(Case):
    def test_ownership(self):
        a, b = (self.join(name, publish=["Box"], subscribe=["Box"]) for name in "ab")
        a.register("Box", "box")
        b.poll()
        for turn, (owner, other) in enumerate([(a, b), (b, a)] * 3):
            other.acquire("box", ["count"])
            self.assertEqual(owner.poll(), [tactus.Wanted("box", ["count"])])
            owner.divest("box", ["count"])
            self.assertEqual(other.poll(), [tactus.Acquired("box", ["count"])])
            other.update("box", {"count": turn})
            self.assertEqual(owner.poll(60), [tactus.Reflect("box", {"count": turn}, other.name)])
            self.refuses("AttributeNotOwned", owner.update, "box", {"count": 0})

        b.acquire("box", ["label"])
        b.cancel_acquire("box", ["label"])
        b.acquire("box", ["count"])
        a.deny("box", ["count"])
        a.offer("box", ["count", "label"])
        a.cancel_offer("box", ["count"])
        b.acquire("box", ["count", "label"], if_available=True)
        self.assertEqual(a.poll()[-1], tactus.Divested("box", ["label"]))
        self.assertEqual(b.poll(), [tactus.Unavailable("box", ["count"]), tactus.Offered("box", ["count", "label"]),
                                    tactus.Unavailable("box", ["count"]), tactus.Acquired("box", ["label"])])

    def test_regions(self):
        a, b = self.join("a", publish=["Box", "Note"]), self.join("b")
        b.region("west", {"X": (0, 50)})
        b.subscribe("Box", region="west")
        b.subscribe("Note", region="west")
        a.region("here", {"X": (50, 51)})
        a.register("Box", "box", region="here")
        for x in 50, 49, 70:
            a.region("here", {"X": (x, x + 1)})
            a.update("box", {"count": x})
            a.send("Note", {"count": x}, region="here")
        a.unassociate("box", region="here")
        a.associate("box", region="here")
        inside, outside = tactus.InScope("box", ["count"]), tactus.OutOfScope("box", ["count"])
        self.assertEqual(b.poll(), [
            tactus.Discover("box", "Box", "a"), inside, tactus.Reflect("box", {"count": 49}, "a"),
            tactus.Interaction("Note", {"count": 49}, "a"), outside, inside, outside])
        b.unsubscribe("Box", region="west")
        b.unsubscribe("Note", region="west")
        b.delete_region("west")
        self.refuses("InvalidRegion", b.subscribe, "Box", region="west")

    def test_retraction(self):
        a = self.join("a", lookahead=1, publish=["Box", "Note"])
        b = self.join("b", constrained=True, subscribe=["Box", "Note"])
        c = self.join("c", subscribe=["Note"], retractions=True)
        a.register("Box", "box")
        a.send("Note", time=5, id="note")
        a.update("box", {"count": 1}, 5, id=1)
        a.update("box", {"count": 2}, 6)
        a.delete("box", 7, id=2)
        for id in "note", 1, 2:
            a.retract(id)
        self.refuses("MessageCanNoLongerBeRetracted", a.retract, 1)
        a.advance(9)
        self.assertEqual(b.advance(9),
                         [tactus.Discover("box", "Box", "a"), tactus.Reflect("box", {"count": 2}, "a", 6)])
        self.assertEqual(c.poll(), [tactus.Interaction("Note", {}, "a", 5, 1), tactus.Retracted("a", 1)])

    def test_save_and_restore(self):
        state = {"due": math.inf, "seed": 2**70, "rate": 1.0, "random": b"\xff\x00", "name": "é"}
        mine, theirs = Model(state), Model(None)
        a = self.join("a", lookahead=1, publish=["Note"], **mine.hooks())
        b = self.join("b", lookahead=1, subscribe=["Note"], fom=FOM.name,
                      address=self.serve("http://127.0.0.1:0")[1], **theirs.hooks())
        a.send("Note", time=5)
        note = [tactus.Interaction("Note", {}, "a", 5)]
        self.assertEqual(together(lambda: (a.save("one"), a.advance(5)), lambda: b.next(20))[1], note)

        mine.state = theirs.state = "later"
        together(lambda: a.restore("one"), lambda: self.assertRaises(tactus.Restored, b.next, 30))
        self.assertEqual((repr(mine.state), theirs.state), (repr(state), None))
        self.assertEqual((a.now, b.now, a.restored, b.restored), (0, 0, True, True))

        theirs.state = {"a set", "is not JSON"}
        a.save("two", time=7)
        (saved,), (events, _) = together(lambda: a.advance(9), lambda: (b.next(20), b.advance(9)))
        self.assertEqual((events, saved.label, b.now), (note, "two", 9))
        self.assertIn("b could not save: TypeError('cannot send a set", saved.failure)

    def test_a_restore_that_raises_fails_the_federate(self):
        with self.assertRaises(TypeError):
            self.join("a", save=dict)
        a = self.join("a", save=dict, restore=lambda state: state["missing"])
        b = self.join("b", **Model(1).hooks())
        together(lambda: (a.save("one"), self.assertRaises(KeyError, a.restore, "one")),
                 lambda: self.assertRaises(tactus.Restored, b.sync, "never"))
        self.assertEqual(b.poll(60), [tactus.Lost("a")])
