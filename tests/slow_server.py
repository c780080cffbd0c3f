"""`aigu serve`, with each piece of its output held back for a seeded random time."""

import os
import random
import subprocess
import sys
import time

server = subprocess.Popen(["aigu", "serve"], stdout=subprocess.PIPE)
chance = random.Random(9)
while data := os.read(server.stdout.fileno(), 1 << 16):
    time.sleep(chance.random() * float(sys.argv[1]))
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()
