// Starts `skel lsp`, and again when its path is changed.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function restart() {
  await deactivate();
  const command = vscode.workspace.getConfiguration("skel").get("path") || "skel";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "skel" }));
  client = new LanguageClient("skel", "Skel", { command, args: ["lsp"] }, { documentSelector });
  await client.start().catch(() => void offerSetting(command));
}

/**
 * @param {string} command
 * @returns {Promise<void>}
 */
async function offerSetting(command) {
  const message = `Cannot run "${command} lsp". Put skel on the PATH, or say where it is.`;
  if (await vscode.window.showErrorMessage(message, "Set skel.path")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "skel.path");
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("skel.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("skel.path") && restart()),
  );
  return restart();
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

module.exports = { activate, deactivate };
