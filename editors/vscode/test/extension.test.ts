// Activates the bundled extension, with the real client library, against the real server.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { type TestContext, test } from "node:test";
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
  assert.deepEqual(editor.errors, []);
});

test("the manual's settings bring in a further language", patience, async (t) => {
  const folder = project(t);
  writeFileSync(`${folder}/Sums.mf`, "language Sums { files sum; Sum[one] --> 1 ; }");
  writeFileSync(`${folder}/Two.mf`, "extension Two for Sums { Sum[two] --> 2 ==> << 1 >> }");
  writeFileSync(`${folder}/metafront.toml`, '[[target]]\nuse = ["Two"]\ninput = "src"\noutput = "out"\n');
  const editor = new Editor(folder, "src/a.sum", "plaintext", "3");
  const settings = /```json([^`]*)/.exec(readFileSync(path.join(repository, "docs/editors.md"), "utf8"))?.[1];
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
