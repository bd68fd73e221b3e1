// Looks into the `.vsix` that `npm run package` made.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";

import manifest from "../package.json";

const archive = unzipSync(readFileSync("metafront.vsix"));
const { languages, grammars } = manifest.contributes;
const named = [manifest.main, ...languages.flatMap((it) => it.configuration ?? []), ...grammars.map((it) => it.path)];

function packed(file: string): string {
  const bytes = archive[file.replace("./", "extension/")];
  assert(bytes, file);
  return strFromU8(bytes);
}

test("the package holds the files that the manifest names, and no others", () => {
  const expected = [...named, "./package.json", "./readme.md"].map((file) => file.replace("./", "extension/"));
  assert.deepEqual(Object.keys(archive).filter((file) => file.startsWith("extension/")).sort(), expected.sort());
  for (const file of named) {
    assert.equal(packed(file), readFileSync(file, "utf8"));
    assert(!file.endsWith(".json") || JSON.parse(packed(file)));
  }
});

test("each grammar has the scope that the manifest gives it", () => {
  for (const { path, scopeName } of grammars) {
    assert.equal((JSON.parse(packed(path)) as { scopeName: string }).scopeName, scopeName);
  }
});

test("the extension has the version of metafront", () => {
  assert(readFileSync("../../Cargo.toml", "utf8").includes(`\nversion = "${manifest.version}"\n`));
});

test("the lock file ties nobody to one registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});
