"""A client of the Debug Adapter Protocol, for the tests of k77dbg --dap.

If DAP_TRANSCRIPT names a file, all that the adapter sends is appended to it, a message to a line.
"""

from __future__ import annotations

import json
import os
import subprocess
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def envelope(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    """Events are kept until they are asked for, so no test depends on when they come."""

    def __init__(self, *options: str) -> None:
        self.process = subprocess.Popen(
            ["k77dbg", "--dap", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.last_seq = 0
        self.received: list[Json] = []
        self.unclaimed: list[Json] = []

    def write(self, data: bytes) -> None:
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def compose(self, command: str, **arguments: Any) -> bytes:
        self.last_seq += 1
        request = dict(seq=self.last_seq, type="request", command=command, arguments=arguments)
        return envelope(json.dumps(request).encode())

    def read(self) -> bool:
        """Takes in one message. Returns False if the adapter has ended instead."""
        header = self.process.stdout.readline()
        if not header:
            return False
        name, _, length = header.partition(b": ")
        assert name == b"Content-Length" and self.process.stdout.readline() == b"\r\n", header
        message = json.loads(self.process.stdout.read(int(length)).decode("utf-8"))
        print(str(message)[:400])  # shown if the test fails
        self.received.append(message)
        self.unclaimed.append(message)
        assert message["seq"] == len(self.received)
        return True

    def claim(self, **members: Any) -> Json:
        """The oldest message with those members that has not been claimed."""
        while True:
            for message in self.unclaimed:
                if members.items() <= message.items():
                    self.unclaimed.remove(message)
                    return message
            assert self.read(), f"the adapter ended before it sent {members}"

    def response(self, command: str, **arguments: Any) -> Json:
        self.write(self.compose(command, **arguments))
        return self.claim(request_seq=self.last_seq, command=command)

    def request(self, command: str, **arguments: Any) -> Json:
        response = self.response(command, **arguments)
        assert response["success"], response
        return response["body"]

    def refusal(self, command: str, **arguments: Any) -> str:
        response = self.response(command, **arguments)
        assert not response["success"], response
        return response["body"]["error"]["format"]

    def event(self, name: str) -> Json:
        return self.claim(event=name).get("body", {})

    def output(self, category: str) -> str:
        """All of that category that has come so far."""
        bodies = (message["body"] for message in self.received if message.get("event") == "output")
        return "".join(body["output"] for body in bodies if body["category"] == category)

    def await_output(self, category: str, text: str) -> None:
        while text not in self.output(category):
            self.event("output")

    def close(self) -> None:
        self.process.stdin.close()
        while self.read():
            pass
        assert self.process.wait() == 0
        if "DAP_TRANSCRIPT" in os.environ:
            with open(os.environ["DAP_TRANSCRIPT"], "a", encoding="utf-8") as transcript:
                transcript.writelines(json.dumps(message) + "\n" for message in self.received)


class Editor(Client):
    """A client that does what an editor does, and knows a line by its label."""

    def __init__(self, *options: str, **abilities: Any) -> None:
        super().__init__(*options)
        self.capabilities = self.request("initialize", adapterID="kit77", **abilities)
        self.path = Path()

    def launch(self, program: str, **arguments: Any) -> None:
        self.path = Path(program).resolve()
        self.request("launch", program=str(self.path), **arguments)
        self.event("initialized")

    def run(self) -> Json:
        self.request("configurationDone")
        return self.event("stopped")

    def start(self, program: str, **arguments: Any) -> None:
        self.launch(program, stopOnEntry=True, **arguments)
        assert self.run()["reason"] == "entry"

    def line_of(self, label: str) -> int:
        lines = self.path.read_text(encoding="latin-1").splitlines()
        return 1 + [line.split(" ")[0].rstrip(":") for line in lines].index(label)

    def break_at(self, *labels: str, **members: Any) -> list[Json]:
        wanted = [dict(line=self.line_of(label), **members) for label in labels]
        body = self.request("setBreakpoints", source={"path": str(self.path)}, breakpoints=wanted)
        return body["breakpoints"]

    def frames(self) -> list[Json]:
        return self.request("stackTrace", threadId=1)["stackFrames"]

    def expect_at(self, label: str) -> None:
        frame = self.frames()[0]
        assert (frame["source"]["path"], frame["line"]) == (str(self.path), self.line_of(label))

    def move(self, command: str, to: str, reason: str = "step", **arguments: Any) -> Json:
        self.request(command, threadId=1, **arguments)
        stop = self.event("stopped")
        assert stop["reason"] == reason, stop
        self.expect_at(to)
        return stop

    def scope(self, name: str, frame: int = 0) -> int:
        scopes = self.request("scopes", frameId=self.frames()[frame]["id"])["scopes"]
        return {scope["name"]: scope["variablesReference"] for scope in scopes}[name]

    def variables(self, reference: int, **arguments: Any) -> dict[str, Json]:
        body = self.request("variables", variablesReference=reference, **arguments)
        return {variable["name"]: variable for variable in body["variables"]}

    def value(self, scope: str, name: str, frame: int = 0) -> int:
        return int(self.variables(self.scope(scope, frame))[name]["value"].split()[0], 0)

    def evaluate(self, expression: str, context: str = "repl") -> str:
        return self.request("evaluate", expression=expression, context=context)["result"]
