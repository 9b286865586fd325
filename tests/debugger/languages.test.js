import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { brewin, debug } from "./client.js";

/**
 * Runs on from a stop, and compares all output with that of a plain run.
 * @param {import("./client.js").Session} session
 */
async function finishesAsPlainRun(session) {
  await session.breakAt();
  assert.equal(await session.go("continue"), "end");
  const plain = spawnSync(brewin, ["run", session.program], { encoding: "utf8" });
  assert.notEqual(plain.stdout, "");
  assert.equal(session.output(), plain.stdout);
}

test("Beeline: an inner variable hides an outer one", async (t) => {
  const text = 'var a = 1.5\nvar on = false\n{\n  var a = "in"\n  print a\n}\nprint "" + a\n';
  const session = await debug(t, "a.bee", text);
  await session.breakAt({ line: 5, condition: "!(on and nope)" });
  assert.equal(await session.begin(), "breakpoint 5");
  assert.equal(session.output("console"), "");
  assert.deepEqual(await session.scopes(), {
    Locals: ['a = "in"'],
    Globals: ["a (hidden) = 1.5", "on = false"],
  });
  assert.equal(await session.value("a + 2"), '"in2"');
  assert.equal(await session.go("stepBack"), "step 4");
  assert.equal(await session.value("a * 2"), "3");
  await finishesAsPlainRun(session);
});

test("minilang: a closure shares what it captured", async (t) => {
  const text = `var n;
function peek() { n; }
function counter(n) {
  function(by) {
    n = n + by;
  };
}
var next; next = counter(10);
println(next(1));
next(2);
`;
  const session = await debug(t, "a.minilang", text);
  await session.breakAt({ line: 5, condition: "by == len(mkarr(0, 0))" });
  await session.begin();
  const names = (await session.frames()).map(({ name }) => name);
  assert.deepEqual(names, ["<lambda in counter>", "<top level>"]);
  const scopes = await session.scopes();
  assert.deepEqual([scopes.Locals, scopes.Captured], [["by = 2"], ["n (by reference) = 11"]]);
  assert.ok(scopes.Globals.includes("n (hidden) = 0"));
  assert.deepEqual([await session.value("n"), await session.value("n", 1)], ["11", "0"]);
  assert.equal(await session.value("n * 100 + peek() + next(5)"), "1116");
  assert.equal(await session.value("var g; g = function() { n + by; }; g()"), "13");
  assert.equal(await session.value("2147483647 + by"), "-2147483647");
  await finishesAsPlainRun(session);
});

test("Minila: conditions and watches are bare expressions", async (t) => {
  const text = "x := 1;\nn := 0;\nwhile n < 70 do\n  x := x * 2;\n  n := n + 1;\nod\n";
  const session = await debug(t, "a.minila", text);
  await session.breakAt({ line: 5, condition: "n = 64 && x > 0" });
  assert.equal(await session.begin(), "breakpoint 5");
  assert.deepEqual(await session.scopes(), { Globals: ["x = 36893488147419103232", "n = 64"] });
  assert.equal(await session.value("x % 1000"), "232");
  await assert.rejects(session.value("x +"), /expected/);
  await session.go("stepBack");
  assert.equal(await session.value("x"), "18446744073709551616");
  await finishesAsPlainRun(session);
});

test("OOSpy: a method sees the names of its class and of the parent class", async (t) => {
  const text = `(set unit 1)
(def global-unit () unit)
(class Shape None
  (begin (set sides 0) (set unit 10)))
(class Square Shape
  (begin
    (set sides 4)
    (def grow (self size)
      (set (attr self size) (* size unit))
      (attr self size))))
(def after ()
  unit)
(set s (Square))
((attr s grow) 3)
(after)
`;
  const session = await debug(t, "a.spy", text);
  await session.breakAt({ line: 10, condition: "(= sides 4)" }, 12);
  await session.begin();
  assert.equal((await session.frames())[0].name, "Square.grow");
  const scopes = await session.scopes();
  assert.deepEqual(
    scopes.Class.filter((line) => !line.startsWith("grow")),
    ["sides (Shape, hidden) = 0", "unit (Shape) = 10", "sides (Square) = 4"],
  );
  assert.ok(scopes.Globals.includes("unit (hidden) = 1"));
  assert.equal(await session.value("(* sides unit)"), "40");
  assert.equal(await session.value("(+ unit (global-unit))"), "11");
  assert.equal(await session.value("(+ (global-unit) (+ size (attr self size)))"), "34");
  const [size, itsClass] = await session.listed(await session.evaluated("self"));
  assert.deepEqual([size, itsClass], ["size = 30", "(class) = <class 'Square'>"]);
  assert.equal(await session.go("continue"), "breakpoint 12");
  assert.equal(await session.value("unit"), "1");
  await assert.rejects(session.value("sides"), /not defined/);
  await finishesAsPlainRun(session);
});

test("Brewin: the dialect decides the run and the watches", async (t) => {
  const text = "func main() {\n  print(1 == true);\n}";
  const commented = "/* dialect: v4 */ " + text;
  /** @type {[string, object, string][]} */
  const cases = [
    [text, {}, "true"],
    [text, { defaultDialect: "v2" }, "false"],
    [commented, { defaultDialect: "v2" }, "true"],
    [commented, { dialect: "v2" }, "false"],
  ];
  for (const [program, launch, result] of cases) {
    const session = await debug(t, "a.br", program, { ...launch, stopOnEntry: true });
    await session.begin();
    assert.equal(await session.value("1 == true"), result);
    await session.go("continue");
    assert.equal(session.output(), `${result}\n`);
  }
});

test("Brewin of Fall 2026: bindings are steps, and lists expand", async (t) => {
  const text = `[func sum [xs]
  [if [== [length xs] 0]
    0
    [+ [car xs] [sum [cdr xs]]]]]
[func main []
  [seq [[pair {1 {"a" #t}}]
        [total [sum {4 5}]]]
    [print pair total]]]
`;
  const session = await debug(t, "a.br", text);
  await session.breakAt({ line: 4, condition: "[== [car xs] 5]" }, { line: 7 });
  assert.equal(await session.begin(), "breakpoint 7");
  assert.deepEqual((await session.scopes()).Locals, ['pair = {1 {"a" #t}}']);
  assert.deepEqual(await session.listed(await session.evaluated("pair")), ["0 = 1", '1 = {"a" #t}']);
  assert.equal(await session.value("pair.1.0"), '"a"');
  assert.equal(await session.go("continue"), "breakpoint 4");
  assert.equal(await session.value("[seq [[n 2]] [sum [cons n xs]]]"), "7");
  await finishesAsPlainRun(session);
});
