"""The ways to a gateway, and what happens when it goes."""

import os
import signal
import socket
import subprocess
import sys
from unittest import mock

import tactus
from support import RTI, Case, together


class ConnectingTest(Case):
    def test_pipe(self):
        listener = self.join("listener", subscribe=["Note"])
        run = subprocess.run(["gatewayd", "exec", "--rti", RTI, "--", sys.executable, "piped.py", self.id()],
                             capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stderr)
        own = [line for line in run.stderr.splitlines() if not line.startswith("gatewayd: line 1: NameNotFound")]
        self.assertEqual(own, [
            "before the join", "refused NameNotFound", "refused FederateAlreadyExecutionMember",
            "below Python", "child None ''"])
        self.assertEqual([event.values for event in listener.poll(60)], [{"count": 7}])

    def test_pipe_that_closes(self):
        run = subprocess.run([sys.executable, "-c", "import tactus; tactus.join()"], stdin=subprocess.DEVNULL,
                             capture_output=True, text=True, env={**os.environ, "TACTUS_PIPE": "1"})
        self.assertIn("GatewayError: NotConnected: lost the gateway that started this program", run.stderr)

    def test_sockets(self):
        for listen in "tcp://127.0.0.1:0", "http://127.0.0.1:0", f"unix://{self.folder()}/gateway":
            with self.subTest(listen):
                _, address = self.serve(listen)
                with self.join("a", address=address, lookahead=1, publish=["Note"]) as a:
                    with self.join("b", address=address, constrained=True, subscribe=["Note"]) as b:
                        a.send("Note", {"count": 1}, time=2)
                        a.advance(5)
                        self.assertEqual(b.next(), [tactus.Interaction("Note", {"count": 1}, "a", 2)])

    def test_web_service_from_the_environment_takes_no_proxy(self):
        _, address = self.serve("http://127.0.0.1:0")
        with socket.create_server(("127.0.0.1", 0)) as proxy:
            proxy.setblocking(False)
            url = f"http://127.0.0.1:{proxy.getsockname()[1]}"
            with mock.patch.dict(os.environ, TACTUS_GATEWAY=address + "/sessions/me", http_proxy=url, no_proxy=""):
                with self.join("a", lookahead=1) as a:
                    self.refuses("FederateAlreadyExecutionMember", self.join, "b")
                    self.assertEqual((a.advance(3), a.now), ([], 3))
            self.assertRaises(BlockingIOError, proxy.accept)
        self.assertIn("404", self.refuses("NotConnected", self.join, "a", address=address + "/elsewhere").message)

    def test_own_gateway_ends_with_the_federate(self):
        with self.join("a") as a:
            process = a._gateway._process
        self.assertEqual(process.returncode, 0)

    def test_killed_gateway(self):
        self.join("slow", lookahead=1)
        server, address = self.serve("tcp://127.0.0.1:0")
        web_server, web_address = self.serve("http://127.0.0.1:0")
        web = self.join("c", address=web_address, lookahead=1)
        served, own = self.join("a", address=address, lookahead=1), self.join("b", lookahead=1)
        for federate, process in (served, server), (web, web_server), (own, own._gateway._process):
            error, _ = together(lambda: self.refuses("NotConnected", federate.next), process.kill)
            self.assertIsInstance(error, tactus.GatewayError)
            self.refuses("NotConnected", federate.poll)
            self.refuses("NotConnected", federate.resign)

    def test_interrupted_wait_resigns(self):
        other = self.join("other", lookahead=1)
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, signal.default_int_handler))
        for address in None, self.serve("http://127.0.0.1:0")[1]:
            waiting, end = self.join("waiting", lookahead=1, address=address), other.now + 1000
            with self.assertRaises(KeyboardInterrupt), waiting:
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                waiting.advance(end - 900)
            other.advance(end)
            self.assertEqual(other.now, end)

    def test_no_gateway(self):
        for address in f"unix://{self.folder()}/none", "http://127.0.0.1", "tcp://127.0.0.1", "tcp://127.0.0.1:x":
            self.assertIn(address, self.refuses("ConnectionFailed", tactus.join, address=address).message)
        with mock.patch.dict(os.environ, PATH=self.folder()):
            self.assertIn("PATH", self.refuses("ConnectionFailed", self.join, "a").message)

    def test_own_gateway_says_why_it_cannot_connect(self):
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            rti = f"nats://127.0.0.1:{unused.getsockname()[1]}"
            self.assertIn(rti, self.refuses("ConnectionFailed", self.join, "a", rti=rti).message)
        missing = os.path.join(self.folder(), "none.json")
        self.assertIn(missing, self.refuses("ConnectionFailed", self.join, "a", credentials=missing).message)

    def scripted(self, answer, call):
        """Returns the result of a call that is given the address of a server with one answer."""
        def serve():
            with server.accept()[0] as connection:
                connection.sendall(answer)
                connection.shutdown(socket.SHUT_WR)
                while connection.recv(4096):
                    pass

        with socket.create_server(("127.0.0.1", 0)) as server:
            return together(serve, lambda: call(f"tcp://127.0.0.1:{server.getsockname()[1]}"))[1]

    def test_other_protocol(self):
        error = self.scripted(b"hello\n", lambda address: self.refuses("NotConnected", tactus.join, address=address))
        self.assertIn("not the line protocol", error.message)

    def test_lost_and_unknown_events(self):
        def poll(address):
            with tactus.join(address=address) as federate:
                return federate.poll()

        answer = b'{"ok":true,"time":0}\n{"event":"new"}\n{"event":"lost","federate":"x"}\n{"ok":true}\n{"ok":true}\n'
        self.assertEqual(self.scripted(answer, poll), [tactus.Lost("x")])
