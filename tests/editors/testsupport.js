// Microsoft's test client debugs count.asm, in the current folder, with every kind of request.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const program = path.resolve("count.asm");
const source = { path: program };
const thread = { threadId: 1 };
const labels = fs.readFileSync(program, "utf8").split("\n").map((line) => line.split(":")[0]);
const lineOf = (label) => labels.indexOf(label) + 1;

// Runs `steps` with a new adapter. `steps` may read all the output so far from `client.printed`.
async function session(steps) {
  const client = new DebugClient("k77dbg", "--dap", "kit77");
  client.defaultTimeout = 120000;
  client.printed = [];
  client.on("output", (event) => client.printed.push(event.body));
  await client.start();
  try {
    await steps(client);
  } finally {
    await client.stop();
  }
}

const textOf = (client, category) =>
  client.printed.filter((body) => body.category === category).map((body) => body.output).join("");

// Sends a request, and gives the innermost frame of the stop that follows.
async function move(client, command, reason, label, options = {}) {
  const [stack] = await Promise.all([
    client.assertStoppedLocation(reason, { ...source, line: lineOf(label) }),
    client.send(command, { ...thread, ...options }),
  ]);
  return stack.body.stackFrames[0];
}

async function start(client, launch = {}) {
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, stopOnEntry: true, ...launch }),
    client.assertStoppedLocation("entry", {}),
  ]);
}

async function variable(client, scopeName, name) {
  const [frame] = (await client.stackTraceRequest(thread)).body.stackFrames;
  const { scopes } = (await client.scopesRequest({ frameId: frame.id })).body;
  const { variablesReference } = scopes.find((scope) => scope.name === scopeName);
  const { variables } = (await client.variablesRequest({ variablesReference })).body;
  const { value } = variables.find((each) => each.name === name);
  return { variablesReference, name, number: parseInt(value) };
}

const breakAt = (client, ...breakpoints) => client.setBreakpointsRequest({ source, breakpoints });

async function sourceBreakpointsAndStepping(client) {
  await client.hitBreakpoint({ program }, { ...source, line: lineOf("LOOP") });
  await breakAt(client);
  assert.equal((await client.threadsRequest()).body.threads.length, 1);
  await move(client, "stepIn", "step", "BUMP");
  const { stackFrames } = (await client.stackTraceRequest(thread)).body;
  assert.deepEqual(stackFrames.map((frame) => frame.line), [lineOf("BUMP"), lineOf("LOOP")]);
  await move(client, "next", "step", "PLUS", { granularity: "instruction" });
  await move(client, "stepOut", "step", "BACK");
  await move(client, "next", "step", "AGAIN");
  await move(client, "stepBack", "step", "BACK");
  await breakAt(client, { line: lineOf("SAVE"), condition: "$a == 3" });
  await move(client, "continue", "breakpoint", "SAVE");
  assert.equal((await variable(client, "Data", "COUNT")).number, 2);
  await breakAt(client, { line: lineOf("CLEAR") });
  await move(client, "reverseContinue", "breakpoint", "CLEAR");
  assert.equal((await variable(client, "Data", "COUNT")).number, 9);
}

async function otherBreakpoints(client) {
  await start(client);
  await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "BUMP" }] });
  const frame = await move(client, "continue", "function breakpoint", "BUMP");
  await client.setFunctionBreakpointsRequest({ breakpoints: [] });

  const breakpoints = [{ instructionReference: frame.instructionPointerReference, offset: 3 }];
  await client.send("setInstructionBreakpoints", { breakpoints });
  await move(client, "continue", "instruction breakpoint", "PLUS");
  await client.send("setInstructionBreakpoints", { breakpoints: [] });

  const total = await variable(client, "Data", "TOTAL");
  const { dataId } = (await client.dataBreakpointInfoRequest(total)).body;
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId, accessType: "write" }] });
  await breakAt(client, { line: lineOf("SAVE"), logMessage: "A is {$a}" });
  await move(client, "continue", "data breakpoint", "FINISH");
  assert.equal(textOf(client, "console"), "A is 1\nA is 2\nA is 3\n");
  await Promise.all([client.waitForEvent("terminated"), client.continueRequest(thread)]);
}

async function lookingAndChanging(client) {
  await start(client, { ramFill: 0 });
  const evaluate = async (expression, context) =>
    (await client.evaluateRequest({ expression, context })).body.result;
  for (const [scope, name] of [["Registers", "B"], ["Flags", "CY"], ["Monitor cells", "DSPMOD"]]) {
    await client.setVariableRequest({ ...(await variable(client, scope, name)), value: "1" });
    assert.equal((await variable(client, scope, name)).number, 1);
  }
  assert.match(await evaluate("COUNT", "hover"), /holds 0x09/);
  assert.equal(await evaluate('printf "%04X", $pc', "repl"), "2040");

  await client.send("writeMemory", { memoryReference: "0x2040", data: btoa("\x3C") });
  const memory = await client.send("readMemory", { memoryReference: "0x2040", count: 2 });
  assert.equal(atob(memory.body.data), "\x3C\x32");
  const code = await client.disassembleRequest({ memoryReference: "0x2040", instructionCount: 2 });
  assert.match(code.body.instructions.map((each) => each.instruction).join(), /^INR +A,STA +COUNT/);
}

async function inputOutputAndPause(client) {
  fs.writeFileSync("echo.asm", "MAIN: CALL CI\n MOV C,A\n CALL CO\n JMP MAIN\n");
  await start(client, { program: "echo.asm", board: "id7000", type: "HAL" });
  await Promise.all([client.assertOutput("stdout", "HAL"), client.continueRequest(thread)]);
  await Promise.all([client.assertStoppedLocation("pause", {}), client.pauseRequest(thread)]);
}

async function keysAndRom(client) {
  fs.writeFileSync("rom.asm", " ORG 0\nL: IN 360Q\n CPI 377Q\n JZ L\n HLT\n");
  await client.hitBreakpoint(
    { board: "h8", rom: "rom.asm", keys: "1" },
    { path: path.resolve("rom.asm"), line: 5 },
  );
  assert.equal((await variable(client, "Registers", "A")).number, 0o374);
}

async function assemblyErrors(client) {
  fs.writeFileSync("bad.asm", " NOP\n JMP NOWHERE\n");
  await assert.rejects(client.launch({ program: "bad.asm" }), /bad\.asm:2:6: error/);
  assert.deepEqual([client.printed[0].source.name, client.printed[0].line], ["bad.asm", 2]);
}

async function main() {
  for (const steps of [sourceBreakpointsAndStepping, otherBreakpoints, lookingAndChanging,
    inputOutputAndPause, keysAndRom, assemblyErrors]) {
    console.log(steps.name);
    await session(steps);
  }
}

main();
