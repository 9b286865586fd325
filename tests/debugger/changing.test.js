// Changing a variable, and suggestions in the console.

import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";

/** @import { Session } from "./client.js" */
/** @import { TestContext } from "node:test" */

/**
 * @param {TestContext} t
 * @param {string[]} lines
 * @param {number} line
 */
async function pausedAt(t, lines, line, name = "a.br", launch = {}) {
  const session = await debug(t, name, lines.join("\n"), launch);
  await session.breakAt(line);
  assert.equal(await session.begin(), `breakpoint ${line}`);
  return session;
}

/**
 * Changes a row of a frame's first scope, or a part of the value of `whole`.
 * @param {Session} session
 * @param {string} name
 * @param {string} value
 */
async function set(session, name, value, { level = 0, whole = "" } = {}) {
  const [{ id: frameId }] = await session.frames(level, 1);
  const [scope] = (await session.scopesRequest({ frameId })).body.scopes;
  const parent = whole ? await session.evaluated(whole, level) : scope;
  const { variablesReference } = parent;
  const { body } = await session.setVariableRequest({ variablesReference, name, value });
  assert((await session.listed(parent)).includes(`${name} = ${body.value}`));
  return body.value;
}

test("a change reaches aliases, fields and a caller's hidden variable", async (t) => {
  const lines = ["func f(ref r, x) {", "print(r, x);", "}"];
  lines.push("func main() { a = 1; x = 2; o = @; o.n = 3; p = nil; f(a, 9); print(a, x, p.n); }");
  const session = await pausedAt(t, lines, 2);
  assert.equal(await set(session, "r (by reference)", '"a" + "b"'), '"ab"');
  assert.equal(await set(session, "x", "x * 10", { level: 1 }), "20");
  await set(session, "n", "4", { whole: "o" });
  await set(session, "p", "o", { level: 1 });
  await assert.rejects(set(session, "x", "@"), /must be a number/);
  await assert.rejects(set(session, "x", "missing"), /missing/);
  assert.equal(await session.go("continue"), "end");
  assert.equal(session.output(), "ab9\nab204\n");
});

test("going back keeps an earlier change, and undoes one that it reaches", async (t) => {
  const lines = ["func main() {", "n = 1;", "print(n);", "m = n + 1;", "print(m);", "}"];
  const session = await pausedAt(t, lines, 3);
  await set(session, "n", "5");
  assert.deepEqual(await session.walk("next", "next", "stepBack"), ["step 4", "step 5", "step 4"]);
  assert.equal(await session.value("n"), "5");
  assert.equal(await session.go("reverseContinue"), "breakpoint 3");
  assert.equal(await session.value("n"), "1");
  assert.equal(await session.go("continue"), "end");
  assert.equal(session.output(), "5\n1\n2\n");
});

test("a declared type is kept", async (t) => {
  for (const [edition, head, declaration] of [
    ["2024", "func main(): void {", "var ni: int;"],
    ["2025", "def main() {", "var ni;"],
  ]) {
    const lines = [head, declaration, "print(ni + 1);", "}"];
    const session = await pausedAt(t, lines, 3, "a.br", { edition, dialect: "v3" });
    await assert.rejects(set(session, "ni", '"one"'), /declared type/);
    await set(session, "ni", "41");
    await session.go("continue");
    assert.equal(session.output(), "42\n");
  }
});

test("a global and an element change in a script", async (t) => {
  const lines = ["var a; var n; a = mkarr(1, 2); n = 0;", "println(get(a, 1) + n);"];
  const session = await pausedAt(t, lines, 2, "a.minilang");
  await set(session, "1", "40", { whole: "a" });
  await set(session, "n", "2");
  await session.go("continue");
  assert.match(session.output(), /^42\n/);
});

test("the console suggests variables, functions and fields", async (t) => {
  const lines = ["func prime() { return 2; }", "func main() { p = @; p.name = 1; pr = @;"];
  lines.push("pr.next = p; pr.proto = p;", "print(1); }");
  const session = await pausedAt(t, lines, 4);
  const suggest = async (/** @type {string} */ text) => {
    const { body } = await session.completionsRequest({ text, column: text.length + 1 });
    return body.targets.map(({ label }) => label).sort();
  };
  assert.deepEqual(await suggest('"😀" + pr'), ["pr", "prime", "print"]);
  assert.deepEqual(await suggest("pr.n"), ["name", "next"]);
  assert.deepEqual(await suggest("1 + pr.next."), ["name"]);
  assert.deepEqual(await suggest('"pr'), []);
  assert.deepEqual(await suggest("nothing."), []);
});
