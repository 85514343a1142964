"""What the tests share. The Go test starts the RTI, and puts gatewayd on the PATH."""

import json
import os
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tactus

RTI = os.environ["TEST_RTI"]
FOM = Path(__file__).with_name("model.xml")


class Case(unittest.TestCase):
    def join(self, name, **keys):
        """Joins a federation that is this test's own."""
        federate = tactus.join(self.id(), name, **{"fom": FOM, "rti": RTI, **keys})
        self.addCleanup(federate.resign)
        return federate

    def serve(self, listen, *flags, rti=RTI):
        gateway = subprocess.Popen(
            ["gatewayd", "serve", "--json", "--rti", rti, "--listen", listen, "--fom-dir", FOM.parent, *flags],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(gateway.communicate)
        self.addCleanup(gateway.terminate)
        ready = b""
        for line in gateway.stdout:
            ready += line
            if b"}" in line:
                break
        return gateway, json.loads(ready)["listen"]

    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return folder.name

    def refuses(self, name, call, *args, **keys):
        with self.assertRaises(tactus.Error) as caught:
            call(*args, **keys)
        self.assertEqual(caught.exception.name, name, caught.exception)
        return caught.exception


def together(*calls):
    """Runs each call on a thread, and returns their results."""
    with ThreadPoolExecutor(len(calls)) as pool:
        return [future.result() for future in [pool.submit(call) for call in calls]]
