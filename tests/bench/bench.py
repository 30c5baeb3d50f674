"""The benchmark: Kit77 beside its peers, in one run, with every output checked.

    bench.py BUILD-FOLDER [PART]...

It prints the table of docs/performance.md, and exits 1 if a target is missed.
"""

import os
import pty
import select
import shutil
import sys
import tempfile
import time
from pathlib import Path

import growth
from measure import best_of, missed, number_in, peak_megabytes, require, row, run_once, times

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(sys.argv[1]).resolve()
ORIGINALS = Path(os.environ.get("SHARED", ROOT.parent / "shared")).resolve() / "originals"
RESULT = "BENCH8080 PRIMES=0404 FIB=0A18 SUM=9383"
SIMULATE = ["k77sim", "--batch", "-b", "cpm", "--stats", "bench8080.com"]
WAITING_PROGRAM = "; kit77: board=h8\nBEGIN: CALL RCK\n JMP BEGIN\n"


def rate(output: str, seconds: float) -> float:
    return number_in(output, r"instructions: (\d+)") / seconds


def cpu() -> None:
    run_once(["k77asm", "-o", "bench8080.com", str(HERE / "bench8080.asm")])
    traps = [word for n in range(100) for word in ("-ex", f"break *{0xC000 + n}")]
    runs = best_of(
        SIMULATE,
        ["altairz80", str(HERE / "altairz80-bench.ini")],
        ["k77dbg", "--batch", *traps, "-ex", "watch *0xC100", "-ex", "run", "bench8080.com"],
        [*SIMULATE, "--check"],
        [*SIMULATE, "--cpu", "8085"],
    )
    require(all(RESULT in run.output for run in runs), "bench8080's line")
    ours, simh, debugged, checked, i8085 = runs
    require("cycles: 2109275501" in ours.output and "cycles: 1988299130" in i8085.output, "states")
    row("8080, against SIMH altairz80", simh.cpu / ours.cpu, "times as fast", least=1.2,
        detail=times(ours.cpu, simh.cpu))
    row("the same in k77dbg, with 100 breakpoints, a watchpoint and history", debugged.cpu / ours.cpu,
        "times as long", most=1.25, detail=times(debugged.cpu, ours.cpu))
    row("the same with --check", checked.cpu / ours.cpu, "times as long", most=4,
        detail=times(checked.cpu, ours.cpu))

    [m6800] = best_of(["k77sim", "--batch", "--stats", "--seconds", "9999", str(HERE / "bench6800.asm")])
    for name, run in (("8085", i8085), ("6800", m6800)):
        speed = rate(run.output, run.cpu)
        row(f"{name} core, against our 8080", speed / rate(ours.output, ours.cpu),
            "times the instructions a second", least=0.8, detail=f"{speed / 1e6:.0f} million")


def monitor(board: str) -> Path:
    original = ORIGINALS / f"{board}.bin"
    return original if original.exists() else BUILD / "rom" / f"{board}.bin"


def mame(board: str, seconds: int) -> list[str]:
    h8_rom = monitor("h8").read_bytes()
    for name, contents in {
        "h8/2716_444-13_pam8at.rom": h8_rom.ljust(2048, b"\xff"),
        "h8/2716_444-19_h17.rom": bytes(2048),
        "poly88/polymon4.bin": monitor("poly88").read_bytes(),
        "poly88/tbasic_1.rom": b"\xff" * 1024,
        "poly88/tbasic_2.rom": b"\xff" * 1024,
        "polyvti/6571.bin": bytes(2048),
    }.items():
        Path("roms", name).parent.mkdir(parents=True, exist_ok=True)
        Path("roms", name).write_bytes(contents)
    return ["mame", board, *(["-bios", "bios2"] if board == "h8" else []), "-noreadconfig", "-rompath",
            "roms", "-video", "none", "-sound", "none", "-nothrottle", "-skip_gameinfo",
            "-seconds_to_run", str(seconds)]


def boards() -> None:
    for board, clock, target in (("h8", 2048000, 10), ("poly88", 1843200, 20)):
        ours, theirs = best_of(
            ["k77sim", "--batch", "-b", board, "--rom", str(monitor(board)), "--seconds", "120", "--stats"],
            mame(board, 120), runs=2)
        require(number_in(ours.output, r"cycles: (\d+)") >= 120 * clock, "emulated time")
        require(number_in(theirs.output, r"\((\d+) seconds\)") >= 119, "MAME's emulated time")
        which = "the original" if monitor(board).parent == ORIGINALS else "our"
        row(f"120 s of {board} with {which} monitor, against MAME", theirs.cpu / ours.cpu,
            "times as fast", least=target, detail=times(ours.cpu, theirs.cpu))


def start_up() -> None:
    Path("wait.asm").write_text(WAITING_PROGRAM)
    ours, theirs = best_of(["k77dbg", "--batch", "-ex", "break RCK", "-ex", "run", "wait.asm"], mame("h8", 1))
    require("003.260" in ours.output, "the stop at RCK")
    row("source file to first breakpoint, against MAME starting the H8 and leaving",
        theirs.wall / ours.wall, "times as fast", least=20, detail=times(ours.wall, theirs.wall))


def generate(name: str, *arguments: str) -> int:
    source = run_once([sys.executable, str(HERE / "gen-source.py"), *arguments, "--image", f"{name}.image"]).output
    Path(f"{name}.asm").write_text(source)
    return source.count("\n")


def assembler() -> None:
    intel_lines = generate("intel", "8080")
    generate("motorola", "6800", "--motorola")
    dasm_lines = generate("dasm", "6800", "--dasm")
    commands = [["k77asm", "-o", f"{name}.bin", f"{name}.asm"] for name in ("motorola", "intel")]
    motorola, intel, dasm = best_of(*commands, ["dasm", "dasm.asm", "-f3", "-odasm.bin"], runs=40)
    for name in ("motorola", "intel", "dasm"):
        require(Path(f"{name}.bin").read_bytes() == Path(f"{name}.image").read_bytes(), f"{name}'s bytes")
    row("assembling 6800 source, against dasm", dasm.wall / motorola.wall, "times as fast", least=1.5,
        detail=times(motorola.wall, dasm.wall))
    row("assembling 8080 source, against the same dasm run", intel_lines / intel.wall / (dasm_lines / dasm.wall),
        "times the lines a second", least=1.5, detail=f"{intel_lines} lines in {intel.wall * 1000:.3g} ms")
    row("the assembler's memory for that source", peak_megabytes(commands[1]), "MB", most=16)


def idle_share(board: str, seconds: float = 6) -> float:
    child, terminal = pty.fork()
    if child == 0:
        os.execvpe("k77sim", ["k77sim", "--mute", "-b", board], {**os.environ, "TERM": "xterm"})
    shown = b""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if select.select([terminal], [], [], 0.1)[0]:
            shown += os.read(terminal, 65536)
    os.write(terminal, b"\x1d")
    usage = os.wait4(child, 0)[2]
    os.close(terminal)
    require(b"help" in shown, f"{board}'s panel")
    return 100 * (usage.ru_utime + usage.ru_stime) / seconds


def panels() -> None:
    shares = {board: idle_share(board) for board in ("h8", "poly88", "et3400", "explorer85", "id7000")}
    row("a live panel waiting for a key, on the busiest board", max(shares.values()), "% of a core", most=3,
        detail=", ".join(f"{board} {share:.1f}" for board, share in shares.items()))


def history() -> None:
    steps = 100
    Path("count.asm").write_text("; kit77: board=h8\nBEGIN: INX H\n SHLD 3000H\n JMP BEGIN\n")
    hour = ["k77dbg", "--batch", "--seconds", "4000", "count.asm", "-ex", "start", "-ex", "wait 3600"]
    check = ["-ex", "assert $cycles > 3599 * 2048000"]
    row("memory for an hour of H8 history", peak_megabytes(hour + check), "MB", most=256)
    # The cost of a step back does not depend on how long the past is, so a short one will do.
    short = [*hour[:-1], "wait 35"]
    forward, back = best_of(short, short + ["-ex", "reverse-step"] * steps, runs=3)
    row("a reverse step", (back.wall - forward.wall) / steps * 1000, "ms", most=50)


def recovery() -> None:
    growth.write_recording("long.wav", minutes=30)
    command = ["k77tape", "recover", "-b", "h8", "-o", "long.h8t", "long.wav"]
    ours, theirs = best_of(command, ["minimodem", "--rx", "-q", "-f", "long.wav", "-M", "2400", "-S", "1200", "1200"], runs=2)
    require(Path("long.h8t").read_bytes() == Path("long.wav.h8t").read_bytes(), "the recovered tape")
    row("reading a 30-minute recording, against minimodem", theirs.cpu / ours.cpu, "times as fast", least=1,
        detail=times(ours.cpu, theirs.cpu))
    row("the memory for that", peak_megabytes(command), "MB", most=64)


PARTS = {part.__name__: part for part in (cpu, boards, start_up, assembler, panels, history, recovery, growth.growth)}


def main() -> int:
    unknown = set(sys.argv[2:]) - set(PARTS)
    if unknown:
        sys.exit(f"no part {unknown.pop()}; the parts are {', '.join(PARTS)}")
    os.environ["PATH"] = f"{BUILD / 'bin'}:{os.environ['PATH']}:/usr/games"
    os.environ["SDL_VIDEODRIVER"] = "dummy"
    folder = tempfile.mkdtemp()
    os.chdir(folder)
    print("| Work | Result | Target | Measured |\n|---|---|---|---|")
    try:
        for name in sys.argv[2:] or PARTS:
            PARTS[name]()
    finally:
        shutil.rmtree(folder)
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
