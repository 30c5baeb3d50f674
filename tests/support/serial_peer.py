"""Stands for a machine at the other end of a serial line, which is a pseudo-terminal.

    serial_peer.py take FILE COMMAND...    saves what the command sends, and prints how long it took
    serial_peer.py give FILE COMMAND...    sends the file once the command says that it is receiving

The word PORT in the command becomes the terminal's name. The exit status is the command's.
"""
import os
import select
import subprocess
import sys
import time
from pathlib import Path


def take(line: int, process: subprocess.Popen, path: Path) -> None:
    data, start = b"", time.monotonic()
    while process.poll() is None or select.select([line], [], [], 0)[0]:
        if select.select([line], [], [], 0.02)[0]:
            data += os.read(line, 4096)
    path.write_bytes(data)
    print(round(1000 * (time.monotonic() - start)))


def give(line: int, process: subprocess.Popen, path: Path) -> None:
    for message in process.stderr:
        sys.stderr.buffer.write(message)
        if message.startswith(b"Receiving"):
            os.write(line, path.read_bytes())


def main() -> None:
    role, path, *command = sys.argv[1:]
    line, port = os.openpty()
    command = [os.ttyname(port) if word == "PORT" else word for word in command]
    with subprocess.Popen(command, stderr=subprocess.PIPE if role == "give" else None) as process:
        (give if role == "give" else take)(line, process, Path(path))
    sys.exit(process.returncode)


if __name__ == "__main__":
    main()
