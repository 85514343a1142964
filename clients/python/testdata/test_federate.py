"""The services of a federate."""

import array
import math

import tactus
from support import Case, together


class FederateTest(Case):
    def pair(self, **keys):
        return (self.join("a", lookahead=1, publish=["Box", "Note"], **keys),
                self.join("b", constrained=True, subscribe=["Box", "Note"]))

    def test_life_of_an_object(self):
        a, b = self.pair()
        self.assertEqual((a.name, a.now, a.until, a.seed, a.done), ("a", 0, math.inf, None, False))
        a.register("Box", "box")
        a.update("box", {"count": 3}, time=1.5)
        a.delete("box", time=4)
        a.advance(10)
        self.assertEqual(b.next(), [tactus.Discover("box", "Box", "a"), tactus.Reflect("box", {"count": 3}, "a", 1.5)])
        self.assertEqual((b.next(2), b.now), ([], 2))
        self.assertEqual((b.advance(6), b.now, b.done), ([tactus.Remove("box", "a", 4)], 6, False))
        a.resign()
        self.assertEqual((b.next(math.inf), b.done), ([], True))

    def test_values_pass_whole(self):
        a, b = self.pair()
        values = {"count": 2**63 - 1, "weight": 0.1, "text": "é\n\u2028\U0001F600",
                  "data": bytes(range(256)) * 12000, "pages": [b"", b"\xff\x00"]}
        a.send("Note", values, time=1)
        a.send("Note", {"data": bytearray(b"ab"), "pages": (array.array("B", [1]),), "weight": math.inf}, time=1)
        a.resign()
        first, second = b.next()
        self.assertTrue(first == tactus.Interaction("Note", values, "a", 1), "the values have changed")
        self.assertEqual(second.values, {"data": b"ab", "pages": [b"\x01"], "weight": "Infinity"})

    def test_integer_time_is_exact(self):
        a, b = self.pair(time_type="integer")
        a.send("Note", time=2**53 + 1)
        a.resign()
        self.assertEqual(([event.time for event in b.next()], b.now), ([2**53 + 1], 2**53 + 1))

    def test_available_leaves_the_instant_open(self):
        a = self.join("a", lookahead=0, publish=["Note"])
        a.next(3, available=True)
        a.send("Note", time=3)
        a.advance(4)
        self.refuses("InvalidLogicalTime", a.send, "Note", time=4)

    def test_receive_order_and_requests(self):
        a, b = self.join("a"), self.join("b")
        a.publish("Box")
        a.register("Box", "box")
        b.subscribe("Box", ["label"])
        self.assertEqual(b.poll(60), [tactus.Discover("box", "Box", "a")])
        b.request("Box", ["label"])
        self.assertEqual(a.poll(60), [tactus.Provide("box", ["label"])])
        a.update("box", {"count": 1, "label": "x"})
        together(lambda: a.sync("sent"), lambda: b.sync("sent"))
        self.assertEqual(b.poll(), [tactus.Reflect("box", {"label": "x"}, "a", None)])

    def test_conversation_goes_on_after_a_refusal(self):
        a, b = self.pair()
        error = self.refuses("InvalidLogicalTime", a.send, "Note", time=0.5)
        self.assertIn("lookahead", error.message)
        self.assertEqual(str(error), "InvalidLogicalTime: " + error.message)
        self.refuses("BadRequest", a.send, "Note", {"count": "many"})
        self.assertRaisesRegex(TypeError, "cannot send a set", a.send, "Note", {"count": {1}})
        a.send("Note", {"count": 1}, time=1)
        a.resign()
        self.assertEqual(b.next(), [tactus.Interaction("Note", {"count": 1}, "a", 1)])

    def test_shared_queue(self):
        a = self.join("a", turns=True)
        self.assertEqual((a.turns, a.lookahead, a.step, a.phases, a.properties), (True, 0, None, 0, {}))
        a.schedule("Low", 2)
        a.schedule("High", 2, {"data": b"x", "list": [1.5]}, priority=3)
        for number in 1, 2:
            a.schedule("Numbered", 3, number)
        a.schedule("Late", 5)
        self.assertEqual([a.cancel("Numbered", 1.0), a.cancel("Numbered", 1), a.cancel("None")], [True, False, False])
        a.stop(4)
        self.assertEqual([a.next() for _ in range(4)], [
            [tactus.Scheduled("High", {"data": b"x", "list": [1.5]}, "a", 2, 3)],
            [tactus.Scheduled("Low", None, "a", 2)], [tactus.Scheduled("Numbered", 2, "a", 3)], []])
        self.assertEqual((a.now, a.until, a.done), (4, 4, True))
        self.refuses("InvalidLogicalTime", a.schedule, "Past", 1)
        self.refuses("BadRequest", a.advance)

    def test_with_leaves_as_failed_and_keeps_the_exception(self):
        a, b = self.pair()
        with self.assertRaises(ZeroDivisionError), a:
            raise ZeroDivisionError
        self.refuses("FederateNotExecutionMember", a.next)
        self.assertEqual((b.next(), b.done), ([tactus.Lost("a")], True))

    def test_a_successful_exit_is_no_failure(self):
        a, b = self.pair()
        with self.assertRaises(SystemExit), a:
            raise SystemExit(0)
        self.assertEqual((b.next(), b.done), ([], True))
