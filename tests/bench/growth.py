"""Whether cost grows no faster than the work: each job at its usual size and at ten times that."""

import random
import shutil
from pathlib import Path
from typing import Callable

from measure import best_of, row, run_once, times

# Ten times the work, with room for the caches that the larger job falls out of.
LARGEST_RATIO = 13
BYTES_IN_A_MINUTE = 7000  # of an H8 tape at 1200 baud


def write_recording(path: str, minutes: int) -> None:
    """The tape image itself is left beside the recording, with .h8t added to its name."""
    Path("part.bin").write_bytes(random.Random(1).randbytes(BYTES_IN_A_MINUTE))
    run_once(["k77tape", "convert", "-b", "h8", "-o", "part.h8t", "part.bin"])
    run_once(["k77tape", "convert", "-o", f"{path}.h8t", *["part.h8t"] * minutes])
    run_once(["k77tape", "convert", "-o", path, f"{path}.h8t"])


def symbols(scale: int) -> list[str]:
    count = 20000 * scale
    Path(f"s{scale}.asm").write_text("".join(f"S{n} EQU {n % 65536}\n" for n in range(count)) + f" DW S{count - 1}\n")
    return ["k77asm", "-g", "-o", "s.bin", f"s{scale}.asm"]


def macro_expansions(scale: int) -> list[str]:
    macro = "N SET 0\nBUMP MACRO BY\n LOCAL HERE\nHERE:\nN SET N+BY\n ENDM\n"
    Path(f"m{scale}.asm").write_text(macro + " BUMP 1\n" * 5000 * scale + " DW N\n")
    return ["k77asm", "-o", "m.bin", f"m{scale}.asm"]


def make_modules(count: int) -> list[str]:
    """Each one calls the next."""
    Path("modules").mkdir(exist_ok=True)
    names = [f"modules/m{n}.o" for n in range(count)]
    for n, name in enumerate(names):
        if not Path(name).exists():
            Path("module.asm").write_text(f" CSEG\n PUBLIC R{n}\n EXTRN R{n + 1}\nR{n}: CALL R{n + 1}\n RET\n")
            run_once(["k77asm", "-c", "-o", name, "module.asm"])
    Path("module.asm").write_text(f" CSEG\n PUBLIC R{count}\nR{count}: RET\n")
    run_once(["k77asm", "-c", "-o", f"modules/last{count}.o", "module.asm"])
    return [*names, f"modules/last{count}.o"]


def modules(scale: int) -> list[str]:
    return ["k77link", "-g", "-o", "linked.bin", *make_modules(200 * scale)]


def library_members(scale: int) -> list[str]:
    first, *members = make_modules(200 * scale)
    run_once(["ar", "qcS", f"lib{scale}.a", *reversed(members)])
    return ["k77link", "-g", "-o", "linked.bin", first, f"lib{scale}.a"]


def breakpoints(scale: int) -> list[str]:
    Path("halt.asm").write_text(" HLT\n")
    Path(f"b{scale}.gdb").write_text("".join(f"break *{0x100 + n}\n" for n in range(1000 * scale)) + "run\n")
    return ["k77dbg", "--batch", "-x", f"b{scale}.gdb", "halt.asm"]


def emulated_time(scale: int) -> list[str]:
    Path("loop.asm").write_text("; kit77: board=h8\nLOOP: JMP LOOP\n")
    return ["k77dbg", "--batch", "--seconds", "9999", "-ex", "start", "-ex", f"wait {60 * scale}", "loop.asm"]


def minutes_of_audio(scale: int) -> list[str]:
    write_recording(f"a{scale}.wav", 2 * scale)
    return ["k77tape", "recover", "-o", "a.h8t", f"a{scale}.wav"]


def growth() -> None:
    jobs: list[Callable[[int], list[str]]] = [
        symbols, macro_expansions, modules, library_members, breakpoints, emulated_time, minutes_of_audio]
    for job in jobs:
        usual, large = best_of(job(1), job(10), runs=3)
        row(f"ten times the {job.__name__.replace('_', ' ')}", large.wall / usual.wall, "times as long",
            most=LARGEST_RATIO, detail=times(large.wall, usual.wall))
    shutil.rmtree("modules")
