"""Turns a transcript of the adapter's messages into TypeScript, each with the type that it claims.

The types in @vscode/debugprotocol are generated from the protocol's JSON schema. So tsc then finds
any member that is missing, has the wrong type, or is not in the protocol at all.
"""

import json
import sys
from typing import Any


def type_of(message: dict[str, Any]) -> str:
    if message["type"] == "response" and not message["success"]:
        return "ErrorResponse"
    name = message.get("event") or message["command"]
    return name[0].upper() + name[1:] + message["type"].title()


def main() -> None:
    print('import { DebugProtocol } from "@vscode/debugprotocol";')
    for number, line in enumerate(sorted(set(sys.stdin))):
        print(f"const m{number}: DebugProtocol.{type_of(json.loads(line))} = {line.strip()};")


if __name__ == "__main__":
    main()
