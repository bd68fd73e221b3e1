// Activates the bundled extension, with the real client library, against the real server.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { on } from "node:events";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { type TestContext, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type { URI } from "vscode-uri";

import manifest from "../package.json";
import { Editor } from "./standIn";

interface Extension {
  activate(context: { extensionPath: string; subscriptions: unknown[] }): Promise<void>;
  deactivate(): Promise<void>;
}

const repository = path.resolve("../..");
const server = path.resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "debug/metafront");
const patience = { timeout: 60_000 };
const PROGRAM = "src/main/xjava/Main.xjava";
const BROKEN = "class Main {\n  int 🌍;\n}";

process.env.PATH = `${path.dirname(server)}${path.delimiter}${process.env.PATH ?? ""}`;
process.env.METAFRONT_CACHE_DIR = path.resolve("dist/cache");

function project(t: TestContext): string {
  const folder = mkdtempSync(path.join(tmpdir(), "a project "));
  t.after(() => {
    rmSync(folder, { recursive: true });
  });
  execFileSync(server, ["init", folder]);
  return folder;
}

/** VS Code does not look at a file's permissions, so the manifest has to name the server's copies. */
function isReadOnly(file: string): boolean {
  const patterns = Object.keys(manifest.contributes.configurationDefaults["files.readonlyInclude"]);
  // Unlike VS Code's, Node's `**` stops at a hidden folder.
  return patterns.some((pattern) => path.matchesGlob(file.replaceAll(`${path.sep}.`, path.sep), pattern));
}

async function activate(t: TestContext, editor: Editor): Promise<void> {
  const bundle = { exports: {} as Extension };
  const load = compileFunction(readFileSync(manifest.main, "utf8"), ["module", "require"]) as (...all: unknown[]) => void;
  load(bundle, (name: string) => (name === "vscode" ? editor.api : (module.require(name) as unknown)));
  t.after(() => bundle.exports.deactivate());
  await bundle.exports.activate({ extensionPath: process.cwd(), subscriptions: [] });
}

test("an unsaved program gets its diagnostic, and again after a restart", patience, async (t) => {
  const editor = new Editor(project(t), PROGRAM, "xjava", BROKEN);
  for (const start of [() => activate(t, editor), () => editor.commands.get("metafront.restartServer")?.()]) {
    const [[diagnostics]] = await Promise.all([editor.next("diagnostics"), start()]);
    assert.match(JSON.stringify(diagnostics), /🌍/);
  }
  assert.deepEqual(editor.errors, []);
  assert.deepEqual(manifest.contributes.commands.filter(({ command }) => !editor.commands.has(command)), []);
});

test("the expansion opens beside the program", patience, async (t) => {
  const editor = new Editor(project(t), PROGRAM, "xjava", "class Main { { unless (a) { } } }");
  await activate(t, editor);
  const command = editor.commands.get("metafront.showExpansionBeside");
  const [[uri, options]] = await Promise.all([editor.next("document"), command?.()]);
  assert.equal(readFileSync((uri as URI).fsPath, "utf8"), "class Main { { { if (!(a)) { } } } }");
  assert.equal((options as { viewColumn: unknown }).viewColumn, "beside");
  assert(isReadOnly((uri as URI).fsPath));
  assert.deepEqual(editor.errors, []);
});

test("a bundled module opens read-only, with a cache and without", patience, async (t) => {
  const folder = project(t);
  const module = path.join(folder, "syntax/Unless.mf");
  const uri = pathToFileURL(module).href;
  const frame = (message: object): string => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    return `Content-Length: ${String(Buffer.byteLength(body))}\r\n\r\n${body}`;
  };
  const textDocument = { uri, languageId: "metafront", version: 1, text: readFileSync(module, "utf8") };
  const input = [
    { id: 1, method: "initialize", params: { processId: null, rootUri: null, capabilities: {} } },
    { method: "initialized", params: {} },
    { method: "textDocument/didOpen", params: { textDocument } },
    { id: 2, method: "textDocument/definition", params: { textDocument: { uri }, position: { line: 0, character: 22 } } },
  ].map(frame);
  assert(!isReadOnly(module));

  // No folder can be made below a file.
  const checks = [`${folder}/cache`, `${module}/cache`].map(async (cache) => {
    const running = spawn(server, ["lsp"], { env: { ...process.env, METAFRONT_CACHE_DIR: cache } });
    t.after(() => running.stdin.end());
    running.stdin.write(input.join(""));
    let output = "";
    for await (const [chunk] of on(running.stdout, "data", { close: ["end"] })) {
      output += String(chunk);
      const copy = /"(file:[^"]*\/Java\.mf)"/.exec(output)?.[1];
      if (copy !== undefined) {
        assert(isReadOnly(fileURLToPath(copy)), copy);
        return;
      }
    }
    assert.fail(output);
  });
  await Promise.all(checks);
});

test("the manual's settings bring in a further language", patience, async (t) => {
  const folder = project(t);
  writeFileSync(`${folder}/Sums.mf`, "language Sums { files sum; Sum[one] --> 1 ; }");
  writeFileSync(`${folder}/Two.mf`, "extension Two for Sums { Sum[two] --> 2 ==> << 1 >> }");
  writeFileSync(`${folder}/metafront.toml`, '[[target]]\nuse = ["Two"]\ninput = "src"\noutput = "out"\n');
  const editor = new Editor(folder, "src/a.sum", "plaintext", "3");
  const settings = /```json([^`]*)/.exec(readFileSync(path.join(repository, "docs/guide/editors.md"), "utf8"))?.[1];
  editor.settings = JSON.parse(settings ?? "") as Record<string, unknown>;
  const [[diagnostics]] = await Promise.all([editor.next("diagnostics"), activate(t, editor)]);
  assert.match(JSON.stringify(diagnostics), /found `3`/);
});

test("a missing server is named, with the setting that cures it", patience, async (t) => {
  const editor = new Editor(project(t), PROGRAM, "xjava", BROKEN);
  editor.settings = { "metafront.server.path": "no-metafront" };
  await activate(t, editor);
  assert.deepEqual(editor.errors, ['metafront: Cannot find "no-metafront". Install metafront, or set metafront.server.path.']);
});

test("a program in the workspace runs only once that is trusted", patience, async (t) => {
  const folder = project(t);
  symlinkSync(server, `${folder}/ours`);
  const editor = new Editor(folder, PROGRAM, "xjava", BROKEN);
  editor.settings = { "metafront.server.path": "./ours" };
  editor.api.workspace.isTrusted = false;
  await activate(t, editor);
  editor.api.workspace.isTrusted = true;
  await Promise.all([editor.next("diagnostics"), editor.listeners.get("trust")?.()]);
  assert.deepEqual(editor.errors, [`metafront: The server's path "./ours" is relative, which needs a trusted workspace folder.`]);
});
