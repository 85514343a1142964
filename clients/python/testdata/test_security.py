"""Logging in to a gateway that asks for mutual TLS, in front of an RTI that does."""

import json
import os
import signal
import socket
from pathlib import Path
from unittest import mock

import tactus
from support import FOM, Case

RTI, KEYS = os.environ["TEST_SECURED_RTI"], Path(os.environ["TEST_KEYS"])
ADMIN, CARS = KEYS / "admin.credentials.json", KEYS / "cars.credentials.json"


class SecurityTest(Case):
    def secured(self, listen):
        return self.serve(listen, "--security", KEYS, "--credentials", ADMIN, rti=RTI)[1]

    def altered(self, **keys):
        path = Path(self.folder(), "altered.json")
        path.write_text(json.dumps({**json.loads(CARS.read_text()), **keys}))
        return path

    def test_every_socket(self):
        for listen in "tcp://127.0.0.1:0", "http://127.0.0.1:0", f"unix://{self.folder()}/gateway":
            with self.subTest(listen):
                address = self.secured(listen)
                with tactus.join("traffic", fom=FOM, lookahead=1, address=address, credentials=CARS) as a:
                    self.assertEqual((a.advance(3), a.now), ([], 3))
                plain = address.replace("tls:", "tcp:").replace("https:", "http:")
                with mock.patch.dict(os.environ, TACTUS_CREDENTIALS=str(CARS)):
                    tactus.join("traffic", address=plain).resign()
                    self.assertIn("not for", self.refuses("Unauthorized", tactus.join, "f", address=address).message)
                self.refuses("Unauthorized", tactus.join, "traffic", address=address,
                             credentials=self.altered(secret="wrong"))
                if not plain.startswith("http"):
                    self.refuses("Unauthorized", tactus.join, "traffic", address=plain, credentials="")

    def test_certificates(self):
        stranger = Path(os.environ["TEST_OTHER_KEYS"], "admin.credentials.json")
        for listen in "tcp://127.0.0.1:0", "http://127.0.0.1:0":
            address = self.secured(listen)
            error = self.refuses("ConnectionFailed", tactus.join, "traffic", address=address, credentials=stranger)
            self.assertIn("must come from the CA", error.message)
            self.refuses("NotConnected", tactus.join, "traffic", address=address,
                         credentials=self.altered(certificate="", key=""))
            by_path = self.altered(ca="own.pem")
            by_path.with_name("own.pem").write_bytes((KEYS / "ca.pem").read_bytes())
            tactus.join("traffic", address=address, credentials=by_path).resign()

    def test_own_gateway_reaches_the_rti(self):
        tactus.join("traffic", rti=RTI, credentials=CARS).resign()
        self.refuses("Unauthorized", tactus.join, "f", rti=RTI, credentials=CARS)
        self.refuses("Unauthorized", tactus.join, "traffic", rti=RTI, credentials=self.altered(secret="wrong"))

    def test_interrupted_wait_resigns(self):
        other = self.join("other", lookahead=1, rti=RTI, credentials=ADMIN)
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, signal.default_int_handler))
        for listen in "tcp://127.0.0.1:0", "http://127.0.0.1:0":
            waiting = self.join("waiting", lookahead=1, address=self.secured(listen), credentials=ADMIN)
            end = other.now + 1000
            with self.assertRaises(KeyboardInterrupt), waiting:
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                waiting.advance(end - 900)
            other.advance(end)
            self.assertEqual(other.now, end)

    def test_secret_stays_off_plain_connections(self):
        without_tls = self.altered(ca="", certificate="", key="")
        for listen in "tcp://127.0.0.1:0", "http://127.0.0.1:0":
            address = self.serve(listen)[1]
            error = self.refuses("ConnectionFailed", tactus.join, "f", address=address, credentials=CARS)
            self.assertIn("without --security", error.message)
            tactus.join(self.id(), address=address, credentials=without_tls).resign()
        with mock.patch.object(socket, "create_connection", side_effect=AssertionError("it has connected")):
            error = self.refuses("ConnectionFailed", tactus.join, address="tcp://far.test:1", credentials=without_tls)
        self.assertIn("without TLS", error.message)

    def test_messages_hold_no_secret(self):
        path = self.altered(secret="HUSH")
        path.write_text(path.read_text()[:-1])
        address = self.serve("http://127.0.0.1:0")[1]
        for error in (
            self.refuses("ConnectionFailed", tactus.join, address=address + "/sessions/HUSH", credentials=path),
            self.refuses("NotConnected", tactus.join, address=address.replace("//", "//me:HUSH@") + "/HUSH"),
        ):
            self.assertIn(address, error.message)
            self.assertNotIn("HUSH", error.message)
