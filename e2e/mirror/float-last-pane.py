"""Runs tmux, and lists pane 2 as floating in every layout that it prints, the way tmux 3.7 would."""

import os
import pty
import re
import select
import sys

LAYOUT = re.compile(rb"\b[0-9a-f]{4},(\d+x\d+,0,0\{\S*?(\d+x\d+,\d+,\d+,2)\]\})")


def with_floating_pane(match):
    body = match[1] + b"<" + match[2] + b">"
    checksum = 0
    for byte in body:
        checksum = ((checksum >> 1) + ((checksum & 1) << 15) + byte) & 0xFFFF
    return b"%04x,%s" % (checksum, body)


def read_lines(descriptor):
    data = os.read(descriptor, 65536)
    while data and not data.endswith((b"\n", b"\x1b\\")):
        select.select([descriptor], [], [])
        data += os.read(descriptor, 65536)
    return LAYOUT.sub(with_floating_pane, data)


if "-CC" in sys.argv:
    pty.spawn(["tmux", *sys.argv[1:]], read_lines)
else:
    os.execvp("tmux", ["tmux", *sys.argv[1:]])
