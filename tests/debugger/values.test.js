import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";

/** @import { Session } from "./client.js" */

/**
 * Checks that each variable's `evaluateName` gives its value, to a depth. Returns those names.
 * @param {Session} session
 * @param {{ variablesReference: number }[]} parents
 * @returns {Promise<string[]>}
 */
async function names(session, parents, depth = 4) {
  const found = [];
  for (const parent of parents.filter((each) => each.variablesReference && depth > 0)) {
    for (const child of await session.children(parent)) {
      assert.ok(child.evaluateName, child.name);
      assert.equal(await session.value(child.evaluateName), child.value, child.evaluateName);
      found.push(child.evaluateName, ...(await names(session, [child], depth - 1)));
    }
  }
  return found;
}

/** @param {Session} session */
async function inlineValues(session, frameId = 1) {
  /** @type {{ line: number, text: string }[]} */
  const values = (await session.send("brewin/inlineValues", { frameId })).body.values;
  return values.map(({ line, text }) => `${line}: ${text}`);
}

/** @type {[string, string, number, string[]][]} */
const NESTED = [
  [
    "a.br",
    `func show(a) {
  print(1);
}
func main() {
  a = @; b = @; b.s = "deep"; a.b = b; a.proto = b;
  n = 4; f = lambda() { return n; }; show(1);
}`,
    2,
    ["b.s", "f.n", "a (main, hidden).b.s", "a (main, hidden).proto.s"],
  ],
  [
    "a.minilang",
    'function make(kept) { function() { kept; }; }\nvar a; a = mkarr(mkarr("x"), make(mkarr(7)));\n0;',
    3,
    ["get(get(a, 0), 0)", "get(a, 1).kept.0"],
  ],
  ["b.minilang", "function f(get, a) {\n  get;\n}\nf(1, mkarr(5));", 2, ["a.0"]],
  [
    "a.spy",
    `(class Box None (set sides 4))
(set b (Box)) (set c (Box)) (set (attr b in) c) (set (attr c x.y) 2)
0`,
    3,
    ["(attr (attr b in) x.y)", "b.(class).sides"],
  ],
];

for (const [name, text, line, wanted] of NESTED) {
  test(`every field, element, capture and hidden variable can be watched: ${name}`, async (t) => {
    const session = await debug(t, name, text);
    await session.breakAt(line);
    await session.begin();
    const found = await names(session, (await session.scopesRequest({ frameId: 1 })).body.scopes);
    assert.deepEqual(wanted.filter((path) => !found.includes(path)), [], found.join("\n"));
  });
}

test("a long string in a field of a field is watched and copied whole", async (t) => {
  const long = "0123456789".repeat(100);
  const text = `func same(o) { return o; }
func main() {
  a = @; b = @; c = @; b.s = "${long}"; b.n = ${long}; a.b = b; c.proto = b; a.c = c;
  print(1);
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(4);
  await session.begin();
  const [b] = await session.children(await session.evaluated("same(a);"));
  const [s, n] = await session.children(b);
  assert.match(s.value, /…"$/);
  assert.equal(await session.value(s.evaluateName ?? ""), `"${long}"`);
  assert.equal((await session.evaluated(s.evaluateName ?? "", 0, "clipboard")).result, long);
  assert.equal((await session.evaluated(n.evaluateName ?? "", 0, "clipboard")).result, long.slice(1));
  assert.equal(await session.value("a.c.s"), `"${long}"`);
  await assert.rejects(session.value("a.b.t"), /`a.b` has no part `t`/);
  await assert.rejects(session.value("a.t"), /has no field `t`/);
});

test("inline values are those of the frame now, down to where it stands", async (t) => {
  const text = `func add(box, n) {
  box.total = box.total + n + bonus;
  return box.total;
}
func main() {
  bonus = 100; box = @; box.total = 1;
  f = lambda() { return bonus; };
  n = add(box, 2);
  print(bonus);
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(2, 4);
  await session.begin();
  assert.deepEqual(await inlineValues(session), [
    "1: box = object {total: 1}, n = 2",
    "2: box.total = 1, n = 2, bonus = 100",
  ]);
  await session.go("continue");
  assert.deepEqual((await inlineValues(session)).slice(2), ["3: box.total = 103", "4: returns 103"]);
  assert.deepEqual(await inlineValues(session, 2), [
    "6: bonus = 100, box = object {total: 1}, box.total = 1",
    "8: box = object {total: 1}",
  ]);
});

test("inline values tell variables of one name apart", async (t) => {
  /** @type {[string, string, number, string[]][]} */
  const cases = [
    ["a.bee", 'var a = 1\n{ var a = 2 }\n{\n  var a = "in"\n  print a\n}', 5, ["1: a = 1", '4: a = "in"', '5: a = "in"']],
    [
      "a.minilang",
      "function f(n) {\n  if (n) { var t; t = 7; f(0); } else {\n    n;\n  }\n}\nf(1);",
      3,
      ["1: n = 0", "2: n = 0", "3: n = 0"],
    ],
    ["a.minila", "x := 2;\ny := x * x;\nz := 1;", 2, ["1: x = 2", "2: x = 2"]],
    [
      "a.spy",
      "(class A None (begin (set k 3)\n(def m (self)\n(+ k (attr self v)))))\n(set a (A)) (set (attr a v) 5) ((attr a m))",
      3,
      ["2: self = <A object> {v: 5}", "3: k = 3, (attr self v) = 5"],
    ],
  ];
  for (const [name, text, line, wanted] of cases) {
    const session = await debug(t, name, text);
    await session.breakAt(line);
    await session.begin();
    assert.deepEqual(await inlineValues(session), wanted);
  }
});
