// For the tests: prints, for each file named, the tokens that VS Code's own engine finds with the grammar.
// A line of JSON is one file, as pairs of a text and its innermost scope.

const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

/** @returns {Promise<textmate.IGrammar>} */
async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require("./syntaxes/skel.tmLanguage.json"),
  });
  return registry.loadGrammar("source.skel");
}

/**
 * @param {textmate.IGrammar} grammar
 * @param {string} text
 * @returns {[string, string][]}
 */
function tokens(grammar, text) {
  let stack = textmate.INITIAL;
  return text.split(/(?<=\n)/).flatMap((whole) => {
    const line = whole.replace(/\r?\n$/, "");
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    const own = result.tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
    return [...own, [whole.slice(line.length), "source.skel"]];
  });
}

loadGrammar().then((grammar) => {
  for (const path of process.argv.slice(2)) {
    console.log(JSON.stringify(tokens(grammar, fs.readFileSync(path, "utf8"))));
  }
});
