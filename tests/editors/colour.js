// Colours a source with VS Code's own engine and our grammar.
//
//   colour.js show FILE    prints it with each coloured piece as {scope text}
//   colour.js strip FILE   prints it without what is coloured as a comment
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const GRAMMAR = path.join(__dirname, "../../dbg/vscode/grammar.json");

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(fs.readFileSync(GRAMMAR, "utf8")),
  });
  return registry.loadGrammar("source.kit77");
}

// A scope is shown by its most telling word.
const KINDS = /comment|string|label|instruction|directive|macro|register|numeric|operator/;

const renderers = {
  show: (text, kind) => (kind ? text.replace(/\S(.*\S)?/, (core) => `{${kind} ${core}}`) : text),
  strip: (text, kind) => (kind === "comment" && !text.includes("kit77:") ? "" : text),
};

async function main([mode, file]) {
  const grammar = await loadGrammar();
  let state = textmate.INITIAL;
  for (const line of fs.readFileSync(file, "latin1").replace(/\n$/, "").split(/\r?\n/)) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) =>
      renderers[mode](line.slice(startIndex, endIndex), scopes.at(-1).match(KINDS)?.[0]));
    process.stdout.write(pieces.join("") + "\n", "latin1");
    state = ruleStack;
  }
}

main(process.argv.slice(2));
