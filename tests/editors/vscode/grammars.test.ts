// The TextMate grammars, through the library that VS Code itself uses.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (name: string) =>
  fs.readFileSync(new URL(`../../../editors/vscode/${name}`, import.meta.url), "utf8");

const wasm = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(fs.readFileSync(wasm));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: (scope) => {
    const name = `syntaxes/${scope.replace("source.", "")}.tmLanguage.json`;
    return Promise.resolve(textmate.parseRawGrammar(read(name), name));
  },
});

/** Checks the innermost scope of the last token with each text. */
function colours(language: string, source: string, expected: Record<string, string>): void {
  test(`${language}: ${source.split("\n")[0] ?? ""}`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    assert(grammar);
    const scopes = new Map<string, string | undefined>();
    let state = textmate.INITIAL;
    for (const line of source.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      for (const token of tokens) {
        const scope = token.scopes.at(-1)?.replace(`.${language}`, "");
        scopes.set(line.slice(token.startIndex, token.endIndex).trim(), scope);
      }
    }
    const actual = Object.keys(expected).map((text) => [text, scopes.get(text)]);
    assert.deepEqual(Object.fromEntries(actual), expected);
  });
}

colours("brewin", 'func f(ref iffy) { o.proto = @; print("a\\", x1, 2); }', {
  func: "storage.type.function",
  f: "entity.name.function",
  ref: "storage.modifier",
  iffy: "variable.other",
  proto: "variable.language",
  print: "support.function",
  '"a\\"': "string.quoted.double",
  x1: "variable.other",
  2: "constant.numeric",
});
colours("brewin", "/* a test\n*IN*\nif\n*IN*\nnote\n *OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/", {
  "*IN*": "keyword.other.test",
  if: "string.unquoted.input",
  note: "comment.block",
  "ErrorType.NAME_ERROR": "support.type.exception",
});
colours("brewin", "/* dialect: v2 */ /* an open block\n*OUT*\n5\n*/ while", {
  "dialect: v2": "keyword.other.dialect",
  5: "string.unquoted.output",
  while: "keyword.control",
});
colours("brewin", '[func go [xs]\n[seq [[while #t]] /* ] */ [car {1 "]"}] nil]] /* dialect: 2026 v3 */ for', {
  func: "storage.type.function",
  go: "entity.name.function",
  xs: "variable.parameter",
  seq: "keyword.control",
  while: "variable.other",
  nil: "variable.other",
  "#t": "constant.language",
  car: "support.function",
  '"]"': "string.quoted.double",
  "dialect: 2026 v3": "keyword.other.dialect",
  for: "variable.other",
});
colours(
  "brewin",
  'struct box { n: int; } var b; b = new Box; for (;;) try { raise "x"; } catch "x" {}',
  {
    struct: "storage.type",
    box: "entity.name.type",
    int: "entity.name.type",
    var: "storage.type",
    new: "keyword.operator.new",
    Box: "entity.name.type",
    for: "keyword.control",
    try: "keyword.control",
    raise: "keyword.control",
    catch: "keyword.control",
  },
);
colours("brewin", "interface A { xi; } def f(&ai) { bvar s; lambdaA() { str(selfo && lambdax); }; }", {
  interface: "storage.type",
  A: "entity.name.type",
  def: "storage.type.function",
  "&": "storage.modifier",
  "&&": "keyword.operator",
  bvar: "storage.type",
  lambdaA: "storage.type.function",
  lambdax: "variable.other",
  str: "storage.type.conversion",
  selfo: "variable.language",
});
colours("brewin", "var = def + new; try = struct * int; raise(for);", {
  var: "variable.other",
  def: "variable.other",
  new: "variable.other",
  try: "variable.other",
  struct: "variable.other",
  int: "variable.other",
  raise: "entity.name.function",
  for: "variable.other",
});
colours("beeline", 'var a = .5 and "one\ntwo" // if', {
  var: "storage.type",
  ".5": "constant.numeric",
  and: "keyword.operator.wordlike",
  two: "string.quoted.double",
  "// if": "comment.line.double-slash",
});
colours("minilang", 'function f() { println("a\\"b"); while', {
  function: "storage.type",
  println: "support.function",
  '\\"': "constant.character.escape",
  b: "string.quoted.double",
  while: "keyword.control",
});
colours("minilang", 'var s = "one\nif two"; while', {
  "if two": "string.quoted.double",
  while: "keyword.control",
});
colours("minila", "while odd do fix := 1; od", {
  odd: "variable.other",
  fix: "variable.other",
  ":=": "keyword.operator",
  od: "keyword.control",
});
colours("oospy", "(class A None (def is-set? (x-1) (if True -1.5 (set-up 2nd))))", {
  A: "entity.name.type.class",
  "is-set?": "entity.name.function",
  if: "keyword.control",
  "-1.5": "constant.numeric",
  "set-up": "entity.name.function",
  "2nd": "variable.other",
});
