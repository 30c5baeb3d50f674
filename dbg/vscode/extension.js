// Starts k77dbg as the debug adapter. All else that the extension offers is in package.json.
"use strict";

const vscode = require("vscode");

function createDebugAdapterDescriptor(session) {
  const folder = session.workspaceFolder?.uri;
  const program = vscode.workspace.getConfiguration("kit77", folder).get("debugger");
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
