"""Makes and spoils tapes and sound files for the shell tests, from the formats' descriptions alone.

A test runs `python3 -c 'from tapes import *; ...'` with this folder on PYTHONPATH.
"""
import struct
import wave
from pathlib import Path


def crc16(data: bytes) -> int:
    crc = 0
    for byte in data:
        for n in range(7, -1, -1):
            crc = (crc << 1 ^ (0x8005 if (crc >> 15 ^ byte >> n) & 1 else 0)) & 0xFFFF
    return crc


def h8(
    kind: int, number: int, data: bytes, address: int = 0, entry: int = 0, syncs: int = 32
) -> bytes:
    """Without the flush bytes."""
    body = struct.pack(">BBH", kind, number, len(data))
    body += struct.pack(">HH", entry, address) if kind & 0x7F == 1 else b""
    return b"\x16" * syncs + b"\x02" + body + data + struct.pack(">H", crc16(body + data))


def summed(block: bytes) -> bytes:
    return block + bytes([-sum(block) & 0xFF]) if block else b""


def poly(
    name: bytes, kind: int, number: int, data: bytes = b"", address: int = 0, syncs: int = 32
) -> bytes:
    length = len(data) & 0xFF if data else 1
    header = struct.pack("<8sHBHB", name.ljust(8), number, length, address, kind)
    return b"\xe6" * syncs + b"\x01" + summed(header) + summed(data)


def save(path: str, *parts: bytes) -> None:
    Path(path).write_bytes(b"".join(parts))


def load(path: str) -> bytes:
    return Path(path).read_bytes()


def flip(path: str, offset: int, mask: int = 1) -> None:
    data = bytearray(load(path))
    data[offset] ^= mask
    save(path, data)


def samples_of(path: str) -> tuple[int, list[int]]:
    with wave.open(path) as sound:
        frames = sound.readframes(sound.getnframes())
        return sound.getframerate(), list(struct.unpack(f"<{len(frames) // 2}h", frames))


def chunk(name: bytes, contents: bytes) -> bytes:
    return name + struct.pack("<I", len(contents)) + contents + bytes(len(contents) % 2)


def save_sound(
    path: str, rate: int, channels: list[list[int]], coding: str = "16", extensible: bool = False
) -> None:
    """`coding` is the bits of PCM, or f or d for floating point."""
    frames = [sample for frame in zip(*channels) for sample in frame]
    if coding in "fd":
        data = struct.pack(f"<{len(frames)}{coding}", *(sample / 32768 for sample in frames))
    elif coding == "8":
        data = bytes((sample >> 8) + 128 for sample in frames)
    else:
        padding = bytes(int(coding) // 8 - 2)
        data = b"".join(padding + struct.pack("<h", sample) for sample in frames)
    size, tag = len(data) // len(frames), 3 if coding in "fd" else 1
    block = size * len(channels)
    form = struct.pack("<H", 0xFFFE if extensible else tag)
    form += struct.pack("<HIIHH", len(channels), rate, rate * block, block, 8 * size)
    if extensible:
        form += struct.pack("<HHIH", 22, 8 * size, 0, tag)
        form += bytes.fromhex("000000001000800000aa00389b71")
    chunks = chunk(b"JUNK", b"odd") + chunk(b"fmt ", form) + chunk(b"data", data)
    save(path, chunk(b"RIFF", b"WAVE" + chunks + chunk(b"LIST", b"INFO")))
