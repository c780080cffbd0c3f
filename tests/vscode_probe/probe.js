// Evaluates what a test asks for in the extension host, so that no key or command is disturbed.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const vscode = require("vscode");

const folder = process.env.HOME;
const AsyncFunction = (async () => {}).constructor;
const main = () => `${vscode.extensions.getExtension("aigu.aigu").extensionPath}/out/extension.js`;
// Each extension has its own copy of the API. A test watches Aigu through Aigu's.
const aigu = () => ({ ...require(main()), api: createRequire(main())("vscode") });

async function answer() {
  if (!fs.existsSync(`${folder}/question`)) return;
  const question = fs.readFileSync(`${folder}/question`, "utf8");
  fs.unlinkSync(`${folder}/question`);
  // Whatever the window did before the question arrives before this call's reply.
  await vscode.commands.executeCommand("noop");
  const value = await new AsyncFunction("vscode", "aigu", question)(vscode, aigu).catch((e) => `ERROR ${e.stack}`);
  // Setting a selection returns before the window has it, and keys could get there first.
  await vscode.commands.executeCommand("noop");
  fs.writeFileSync(`${folder}/answer~`, JSON.stringify([value]));
  fs.renameSync(`${folder}/answer~`, `${folder}/answer`);
}

exports.activate = () => {
  fs.watch(folder, answer);
  answer();
};
