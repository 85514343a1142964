"""A federate on a pipe, which writes to its standard output in every way."""

import os
import subprocess
import sys

import tactus

print("before the join")
try:
    tactus.join(sys.argv[1], "piped", publish=["Nothing"])
except tactus.Error as error:
    print("refused", error.name)
with tactus.join(sys.argv[1], "piped", lookahead=1, publish=["Note"]) as federate:
    try:
        tactus.join(sys.argv[1], "second")
    except tactus.Error as error:
        print("refused", error.name)
    os.write(1, b"below Python\n")
    child = "import os, sys; print('child', os.environ.get('TACTUS_PIPE'), repr(sys.stdin.read()))"
    subprocess.run([sys.executable, "-c", child], check=True)
    federate.send("Note", {"count": 7}, time=1)
