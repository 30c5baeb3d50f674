"""Run the commands that a Markdown page shows, and compare what they print.

    doc_commands.py PAGE

A page's blocks run in order in the current folder.

```console       Lines after "$ " are commands, continued by a final backslash. The lines that follow
                 are what the command prints on both streams; "..." stands for any text, and alone
                 on a line for any lines. A command must succeed unless it prints an error.
                 After a k77dbg command, lines after "(k77dbg) " are typed at its prompt.
```asm file=F    Any block with file=F is saved under that name.
```sh test=T     Commands that need a terminal, a device or a package. T names the test that runs
                 them, as FILE:WORD.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PROMPT = "(k77dbg) "


def tidy(text: str) -> str:
    return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())


def matches(wanted: str, printed: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in tidy(wanted).splitlines()
    )
    return re.fullmatch(pattern, tidy(printed)) is not None


def run_command(command: str, shown: str) -> None:
    lines = shown.splitlines(keepends=True)
    typed = "".join(line[len(PROMPT):] for line in lines if line.startswith(PROMPT))
    wanted = "".join(line for line in lines if not line.startswith(PROMPT))
    result = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], input=typed.encode(), timeout=300,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False,
    )
    printed = result.stdout.decode(errors="replace").replace("\r\n", "\n")
    if typed:
        printed = printed.replace(PROMPT, "")
    failed = result.returncode != 0 and not (result.returncode <= 2 and "error" in wanted)
    if failed or not matches(wanted, printed):
        sys.exit(f"$ {command}\nexit status {result.returncode}; printed:\n{printed}\nshown:\n{wanted}")


def check_named_test(name: str, block: str) -> None:
    path, _, word = name.partition(":")
    if not word or not (ROOT / path).is_file() or word not in (ROOT / path).read_text():
        sys.exit(f"no test runs these commands:\n{block}")


def main() -> None:
    for language, rest, body in BLOCK.findall(Path(sys.argv[1]).read_text(encoding="utf-8")):
        attributes = dict(word.partition("=")[::2] for word in rest.split())
        if "file" in attributes:
            Path(attributes["file"]).write_text(body, encoding="utf-8")
        elif language == "console":
            for command, shown in COMMAND.findall(body):
                run_command(command, shown)
        elif language in ("sh", "bash", "shell"):
            check_named_test(attributes.get("test", ""), body)


if __name__ == "__main__":
    main()
