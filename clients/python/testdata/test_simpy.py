"""The SimPy environment."""

import os
import random
import sys
from unittest import mock

sys.path.append("/usr/lib/python3/dist-packages")  # Debian's SimPy, for a Python that has none of its own

import simpy  # noqa: E402

import tactus  # noqa: E402
import tactus_simpy  # noqa: E402
from support import RTI, Case, together  # noqa: E402


def shop(env, send, receive, draw, log):
    """Half of a model: jobs from here and from the other half share a machine, and most then go over there."""
    machine = simpy.Resource(env)

    def job(number):
        with machine.request() as turn:
            yield turn
            yield env.timeout(draw())
        log.append((env.now, number))
        if number % 4:
            send(number + 1, 1 + draw())

    def source():
        for number in range(1, 1500, 25):
            yield env.timeout(3 * draw())
            env.process(job(number))

    def dock():
        while True:
            env.process(job((yield from receive())))

    env.process(source())
    env.process(dock())


def plain(draws, until, priority):
    """Runs both halves in one of SimPy's own environments. What crosses over arrives with that priority."""
    env = simpy.Environment()
    stores, logs = [simpy.Store(env), simpy.Store(env)], [[], []]

    def start(i):
        def send(number, delay):
            arrival = env.event()
            arrival._ok, arrival._value = True, None
            arrival.callbacks.append(lambda _: stores[1 - i].put(number))
            env.schedule(arrival, priority, delay)

        def receive():
            return (yield stores[i].get())

        shop(env, send, receive, draws(i), logs[i])

    start(0)
    start(1)
    env.run(until)
    return logs


def whole_numbers(seed):
    stream = random.Random(seed)
    return lambda: stream.randint(0, 3)


def fractions(seed):
    return random.Random(seed).random


class SimPyTest(Case):
    def split(self, draws, *untils, **keys):
        def half(i):
            def receive():
                return (yield env.receive("Note")).values["count"]

            with self.join(str(i), lookahead=1, publish=["Note"], subscribe=["Note"], federates=2, **keys) as federate:
                env, log = tactus_simpy.Environment(federate), []
                shop(env, lambda number, delay: env.send("Note", {"count": number}, delay), receive, draws(i), log)
                for until in untils:
                    env.run(until)
            return log

        return together(lambda: half(0), lambda: half(1))

    def test_split_model_gives_the_same_results(self):
        want = plain(fractions, None, simpy.events.NORMAL)
        self.assertGreater(len(want[0]), 100)
        self.assertEqual(self.split(fractions, None), want)

    def test_arrivals_come_last_in_a_tie(self):
        want = plain(whole_numbers, None, simpy.events.NORMAL + 1)
        self.assertNotEqual(want, plain(whole_numbers, None, simpy.events.NORMAL), "ties do not matter to the model")
        self.assertEqual(self.split(whole_numbers, None), want)

    def test_run_in_parts_with_integer_time(self):
        want = plain(whole_numbers, 100, simpy.events.NORMAL + 1)
        self.assertEqual(self.split(whole_numbers, *range(1, 101), time_type="integer"), want)

    def test_split_model_under_turns(self):
        self.assertEqual(self.split(fractions, None, turns=True), plain(fractions, None, simpy.events.NORMAL))

    def test_answers_in_the_same_instant_under_turns(self):
        def half(name):
            def answer():
                while True:
                    count = (yield env.receive("Note")).values["count"]
                    got.append((env.now, count))
                    if count < 3:
                        env.send("Note", {"count": count + 1})

            with self.join(name, turns=True, publish=["Note"], subscribe=["Note"], federates=2) as federate:
                env, got = tactus_simpy.Environment(federate), []
                env.process(answer())
                if name == "a":
                    federate.schedule("Serve", 2)
                    env.receive("Serve").callbacks.append(lambda _: env.send("Note", {"count": 1}))
                env.run()
            return got, env.now

        self.assertEqual(together(lambda: half("a"), lambda: half("b")), [([(2, 2)], 2), ([(2, 1), (2, 3)], 2)])

    def test_run_that_another_stops(self):
        def stop():
            with self.join("stopper", lookahead=1, publish=["Note"], federates=2, turns=turns) as federate:
                federate.send("Note", time=5)
                federate.stop(5)

        def model():
            with self.join("model", lookahead=1, subscribe=["Note"], federates=2, turns=turns) as federate:
                env, got = tactus_simpy.Environment(federate), []
                env.receive("Note").callbacks.append(lambda _: got.append(env.now))
                env.run(until(env))
                self.assertRaises(simpy.core.EmptySchedule, env.step)
            return got, env.now

        for turns in False, True:
            for until in lambda env: None, lambda env: 50, lambda env: env.timeout(50), simpy.Event:
                with self.subTest(turns=turns, until=until):
                    self.assertEqual(together(stop, model)[1], ([5], 5))

    def listener(self, *times):
        """Returns an environment to which notes have been sent, and the times at which its model gets them."""
        def listen():
            while True:
                yield env.receive("Note")
                got.append(env.now)

        with self.join("sender", lookahead=0.01, publish=["Note"]) as sender:
            env, got = tactus_simpy.Environment(self.join("model", lookahead=1, subscribe=["Note"])), []
            for time in times:
                sender.send("Note", time=time)
        env.process(listen())
        return env, got

    def test_empty_event_list_waits_for_messages(self):
        self.assertNotEqual(0.2 + (0.9 - 0.2), 0.9)
        env, got = self.listener(0.2, 0.9)
        env.run()
        self.assertEqual((got, env.now), ([0.2, 0.9], 0.9))

    def test_until_a_time_leaves_that_instant_for_the_next_run(self):
        env, got = self.listener(2, 5, 7)
        env.run(5)
        self.assertEqual((got, env.now), ([2], 5))
        env.run(20)
        self.assertEqual((got, env.now), ([2, 5, 7], 20))

    def test_until_an_event(self):
        env, got = self.listener(2, 5)
        self.assertEqual((env.run(env.timeout(3, "value")), got), ("value", [2]))
        self.assertRaises(RuntimeError, env.run, env.event())
        self.assertEqual(got, [2, 5])

    def test_end_of_the_run(self):
        for until, want in (None, [2, 5]), (50, [2, 5]), (5, [2]):
            # These variables are how rtid run tells a gateway of the end.
            with self.subTest(until), mock.patch.dict(os.environ, TACTUS_RTI=RTI, TACTUS_UNTIL="5"):
                with self.join("sender", lookahead=1, publish=["Note"]) as sender:
                    with mock.patch.dict(os.environ, TACTUS_FEDERATION=self.id(), TACTUS_FEDERATE="model"):
                        federate = self.join("model", lookahead=1, subscribe=["Note"])
                    for time in 2, 5, 6:
                        sender.send("Note", time=time)
                with federate:
                    env, got = tactus_simpy.Environment(federate), []
                    for _ in range(3):
                        env.receive("Note").callbacks.append(lambda _: got.append(env.now))
                    late = env.timeout(5.5)
                    env.run(until)
                self.assertEqual((got, env.now, late.processed), (want, 5, False))

    def test_objects_and_names_of_classes(self):
        a = tactus_simpy.Environment(self.join("a", lookahead=2, publish=["Box", "Memo"]))
        b = tactus_simpy.Environment(self.join("b", constrained=True, subscribe=["Box", "Memo"]))
        with a.federate:
            a.run(10)
            a.federate.register("Box", "box")
            a.update("box", {"count": 1})
            a.delete("box", delay=5)
            for _ in range(3):
                a.send("Memo")
        wanted = [b.receive(name) for name in ("Note", "emo", "Memo", "Note.Memo", "HLAinteractionRoot.Note.Memo")]
        b.run()
        self.assertEqual([event.triggered for event in wanted], [False, False, True, True, True])
        self.assertEqual(b.inbox.items, [
            tactus.Discover("box", "Box", "a"), tactus.Reflect("box", {"count": 1}, "a", 12),
            tactus.Remove("box", "a", 15)])
