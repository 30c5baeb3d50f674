// Starts k77dbg as the debug adapter. All else that the extension offers is in package.json.
"use strict";

const { spawnSync } = require("child_process");
const vscode = require("vscode");

// VS Code says nothing if an adapter cannot start. One that can ends at once with no input.
function tryOut(program, cwd) {
  const { error, status, stderr } = spawnSync(program, ["--dap"], { cwd, input: "" });
  if (error) {
    throw new Error(`Cannot run ${program}. Install Kit77, or set kit77.debugger to k77dbg's path.`);
  }
  if (status !== 0) {
    throw new Error(String(stderr));
  }
}

function createDebugAdapterDescriptor(session) {
  const folder = session.workspaceFolder?.uri;
  const program = vscode.workspace.getConfiguration("kit77", folder).get("debugger");
  tryOut(program, folder?.fsPath);
  return new vscode.DebugAdapterExecutable(program, ["--dap"], { cwd: folder?.fsPath });
}

exports.activate = (context) => {
  const [first] = context.extension.packageJSON.contributes.debuggers[0].initialConfigurations;

  // Without a launch.json the configuration is empty, and the file in view is debugged.
  const resolveDebugConfiguration = (_folder, given) =>
    given.request ? given : { ...first, ...given };

  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("kit77", { createDebugAdapterDescriptor }),
    vscode.debug.registerDebugConfigurationProvider("kit77", { resolveDebugConfiguration }),
  );
};
