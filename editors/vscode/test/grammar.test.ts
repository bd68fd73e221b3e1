// Runs the grammar of `.mf` files through the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";

interface Token {
  text: string;
  /** The innermost one. */
  scope: string;
}

const read = (file: string): string => readFileSync(file, "utf8");

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: () => Promise.resolve(JSON.parse(read("languages/metafront.tmLanguage.json")) as textmate.IRawGrammar),
});

/** The tokens of each line, without white space, and how many rules are open at the end. */
async function tokenize(source: string): Promise<{ lines: Token[][]; open: number }> {
  const grammar = await registry.loadGrammar("source.metafront");
  assert(grammar);
  let stack = textmate.INITIAL;
  const lines = source.split(/\r?\n/).map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens
      .map((it) => ({ text: line.slice(it.startIndex, it.endIndex).trim(), scope: it.scopes.at(-1) ?? "" }))
      .filter(({ text }) => text !== "");
  });
  return { lines, open: stack.depth - 1 };
}

function modulesIn(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".mf"));
  assert.notEqual(files.length, 0, folder);
  return files.map((file) => `${folder}/${file}`);
}

for (const module of modulesIn("test/fixtures")) {
  test(`${module} has the scopes in its .scopes file, which BLESS=1 writes`, async () => {
    const { lines } = await tokenize(read(module));
    const describe = ({ text, scope }: Token): string => `${text.padEnd(15)} ${scope.replace(/\.metafront$/, "")}\n`;
    const scopes = lines.flat().map(describe).join("");
    if (process.env.BLESS) {
      writeFileSync(`${module}.scopes`, scopes);
    }
    assert.equal(scopes, read(`${module}.scopes`));
  });
}

test("every bundled and example module is coloured throughout, and closed by its last brace", async () => {
  const folders = ["../../languages/bundled", "../../transformations/bundled", "../../examples", "test/fixtures"];
  for (const module of folders.flatMap(modulesIn)) {
    const { lines, open } = await tokenize(read(module));
    const tokens = lines.flat();
    assert.equal(open, 0, module);
    assert.deepEqual(tokens.filter(({ scope }) => /^(source|meta)\./.test(scope)), [], module);
    const braces = tokens.filter(({ scope }) => scope === "punctuation.section.module.metafront");
    assert.equal(braces.length, 2, module);
    assert.equal(braces[1], tokens.at(-1), module);
  }
});

test("what is being typed does not colour the next production", async () => {
  for (const unfinished of ["A[a] --> a", 'A[a] --> "a', "A[a] --> <? a <B", "A[a] --> a ==>"]) {
    const { lines, open } = await tokenize(`extension E for L {\n${unfinished}\nB[b] --> b ;\n}`);
    assert.deepEqual(lines[2]?.[0], { text: "B", scope: "entity.name.type.metafront" }, unfinished);
    assert.equal(open, 0, unfinished);
  }
});

test("a declaration in a hover has the colours that it has in a module", async () => {
  for (const [before, excerpt, after] of [
    ["", "Statement[unless] --> <? unless ( ?>\n  unless ( <Expression condition> ) <Block body>", ";"],
    ["", 'Statement\n  [block] --> <Block> ;\n  [empty] --> ";" ;', ""],
    ["terminal {", 'Quoted = { \\" [^"]* \\" & ~<Keyword> }', "}"],
  ] as const) {
    const { lines } = await tokenize(`language L { ${before}\n${excerpt}\n${after} }`);
    assert.deepEqual((await tokenize(excerpt)).lines, lines.slice(1, -1), excerpt);
  }
});
