// The extension's code, under a stand-in for the little of VS Code that it uses.
"use strict";

const assert = require("node:assert/strict");
const Module = require("node:module");
const packageJSON = require("../../dbg/vscode/package.json");

const registered = {};
let setting = packageJSON.contributes.configuration.properties["kit77.debugger"].default;
const register = (_type, methods) => Object.assign(registered, methods);
const vscode = {
  debug: { registerDebugAdapterDescriptorFactory: register, registerDebugConfigurationProvider: register },
  workspace: { getConfiguration: () => ({ get: () => setting }) },
  DebugAdapterExecutable: function (command, args) {
    this.line = [command, ...args].join(" ");
  },
};
const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
require("../../dbg/vscode/extension.js").activate({ extension: { packageJSON }, subscriptions: [] });

assert.equal(registered.resolveDebugConfiguration(undefined, {}).program, "${file}");
const monitorOnly = { type: "kit77", request: "launch", board: "h8" };
assert.deepEqual(registered.resolveDebugConfiguration(undefined, monitorOnly), monitorOnly);

assert.equal(registered.createDebugAdapterDescriptor({}).line, "k77dbg --dap");
setting = "./no-debugger";
assert.throws(() => registered.createDebugAdapterDescriptor({}), /Cannot run \.\/no-debugger/);
