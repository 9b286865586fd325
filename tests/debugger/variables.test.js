import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";
import { CALLS, counting } from "./programs.js";

test("callers' variables show their owner, and hidden ones are marked", async (t) => {
  const text = `func inner(x, ref total) {
  print(x);
}
func outer(x) { y = 20; inner(3, y); }
func main() { x = 1; z = "far"; outer(2); }`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(2);
  await session.begin();
  assert.deepEqual(await session.scopes(), {
    Locals: ["x = 3", "total (by reference) = 20"],
    "From callers": ["y (outer) = 20", "x (outer, hidden) = 2", 'z (main) = "far"', "x (main, hidden) = 1"],
  });
  assert.deepEqual(await session.scopes(2), { Locals: ["x = 1", 'z = "far"'] });
  for (const [level, x] of ["3", "2", "1"].entries()) {
    assert.equal(await session.value("x", level), x);
    assert.equal(await session.value("copy = x; copy", level), x);
  }
  await assert.rejects(session.value("y", 2), /`y` is not defined/);
});

test("a method shows this, its captures and a useful name", async (t) => {
  const text = `func make(step) {
  return lambda() { box.bump(); };
}
func main() {
  count = 1; box = @;
  box.bump = lambda() {
    count = count + 1;
  };
  f = make(5); f();
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(7);
  await session.begin();
  const names = (await session.frames()).map(({ name }) => name);
  assert.deepEqual(names, ["box.bump", "<lambda in make>", "main"]);
  const scopes = await session.scopes();
  assert.match(scopes.this[0], /^this = object #\d+ \{bump: lambda\(\) #\d+\}$/);
  const captures = scopes.Captured.map((line) => line.split(" = ")[0]).sort();
  assert.deepEqual(captures, ["box (by reference)", "count (copy)"]);
  assert.ok((await session.listed(await session.evaluated("f", 2))).includes("step (copy) = 5"));
});

test("objects expand to fields and prototype; identity tells an alias from a copy", async (t) => {
  const text = `func same(o) { return o; }
func main() {
  base = @; base.kind = "base";
  a = @; a.me = a; a.proto = base;
  alias = a; copy = same(a);
  print("done");
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(6);
  await session.begin();
  const a = await session.evaluated("a");
  assert.equal(a.type, "object");
  assert.equal(await session.value("alias"), a.result);
  assert.notEqual(await session.value("copy"), a.result);
  const [me, proto] = await session.children(a);
  assert.deepEqual([me.name, me.value, proto.name], ["me", a.result, "proto"]);
  assert.equal((await session.children(me))[0].value, a.result);
  assert.deepEqual(await session.listed(proto), ['kind = "base"']);
  assert.equal(await session.value("a.kind"), '"base"');
  assert.equal(await session.value("a.proto == base"), "true");
  const made = await session.evaluated("same(base)");
  assert.deepEqual(await session.listed(made), ['kind = "base"']);
});

test("a large array comes in pages", async (t) => {
  const text = "var a; var i; a = mkarr();\nwhile (i < 300000) { push(a, i * 2); i = i + 1; }\n0;";
  const session = await debug(t, "a.minilang", text);
  await session.breakAt(3);
  await session.begin();
  const array = await session.evaluated("a");
  assert.equal(array.indexedVariables, 300_000);
  const page = await session.children(array, { filter: "indexed", start: 299_998, count: 100 });
  assert.deepEqual(page.map(({ name, value }) => [name, value]), [["299998", "599996"], ["299999", "599998"]]);
  assert.deepEqual(await session.children(array, { filter: "named" }), []);
  assert.deepEqual(await session.children(array, { start: 400_000, count: 5 }), []);
  assert.equal((await session.listed(array)).at(-1), "… = 290000 more elements");
});

test("a reference from an earlier stop, or a frame that is not there, is refused", async (t) => {
  const session = await debug(t, "a.br", CALLS, { stopOnEntry: true });
  await session.begin();
  const [locals] = (await session.scopesRequest({ frameId: 1 })).body.scopes;
  await session.go("next");
  await session.scopes();
  await assert.rejects(session.children(locals), /no longer/);
  await assert.rejects(session.scopesRequest({ frameId: 9 }), /no frame 9/);
});

test("the console can assign and print, and the run goes on unchanged", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  await session.breakAt(8);
  await session.begin();
  const { result } = await session.evaluated('a = 50; print("side"); double(a)', 0, "repl");
  assert.equal(result, "100");
  assert.match(session.output("console"), /^side\n.*changes are not kept/);
  assert.equal((await session.evaluated("a", 0, "hover")).result, "2");
  assert.equal(await session.go("continue"), "end");
  assert.equal(session.output(), "2\n4\n");
});

test("an expression that fails, or never ends, gets a message", async (t) => {
  const text = counting(1) + "func spin() { while (true) { j = 1; } } func dive() { dive(); }";
  const session = await debug(t, "a.br", text);
  await session.breakAt(6);
  await session.begin();
  await assert.rejects(session.value("spin()"), /evaluation passed the time limit of 2 s/);
  await assert.rejects(session.value("dive()"), /call depth limit/);
  await assert.rejects(session.value("inputi()"), /none is left/);
  await assert.rejects(session.value("i / 0"), /division by zero/);
  await assert.rejects(session.value("i +"), /expected/);
  await assert.rejects(session.value(" "), /nothing to evaluate/);
  await assert.rejects(session.value("(".repeat(5000) + "1" + ")".repeat(5000)), /limit/);
  assert.equal(await session.value("i" + " + i".repeat(899)), "900");
  assert.equal(await session.go("continue"), "end");
});

test("reading in place and running on a copy agree", async (t) => {
  const text = `func main() {
  n = 7; big = 99999999999999999999; s = "ab"; yes = true; o = @; o.f = s; p = @; p.proto = o;
  print(n);
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(3);
  await session.begin();
  const outcome = (/** @type {string} */ expression) =>
    session.value(expression).catch((/** @type {Error} */ error) => `failed: ${error.message}`);
  const operands = ["n", "-big", "s", '"ab"', "!yes", "nil", "p", "p.f", "p.g", "n.f", "main", "u"];
  for (const left of operands) {
    for (const operator of ["+", "/", "<", "==", "!=", "||"]) {
      for (const right of operands) {
        const expression = `${left} ${operator} ${right}`;
        // A second statement takes a run.
        assert.equal(await outcome(expression), await outcome(`0; ${expression}`), expression);
      }
    }
  }
});
