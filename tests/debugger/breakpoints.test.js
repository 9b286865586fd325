import assert from "node:assert/strict";
import { test } from "node:test";
import { Session, debug, save } from "./client.js";
import { CALLS, ENDLESS, counting, recursion } from "./programs.js";

test("a line breakpoint stops before its statement, each time", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  const [{ id }] = await session.breakAt(2);
  assert.equal(await session.begin(), "breakpoint 2");
  assert.deepEqual(session.events("stopped")[0].hitBreakpointIds, [id]);
  assert.deepEqual((await session.scopes()).Locals, ["n = 1"]);
  assert.deepEqual(await session.walk("continue", "continue"), ["breakpoint 2", "end"]);
  assert.equal(session.output(), "2\n4\n");
  assert.deepEqual(session.events("exited"), [{ exitCode: 0 }]);
});

test("the client's own breakpoint scenario passes", async (t) => {
  const path = save(t, "a.br", CALLS);
  const session = new Session(t);
  await session.hitBreakpoint({ program: path }, { path, line: 8 });
  assert.equal(await session.value("a"), "2");
});

test("a breakpoint without a statement moves down and says so", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  const [moved, exact, past] = await session.breakAt(5, 10, 12);
  assert.deepEqual([moved.verified, moved.line], [true, 7]);
  assert.match(moved.message ?? "", /Moved to the next line/);
  assert.deepEqual([exact.line, exact.message], [10, undefined]);
  assert.deepEqual([past.verified, past.reason], [false, "failed"]);
  assert.equal(await session.begin(), "breakpoint 7");
});

test("a closing brace stops as its function returns, by any way", async (t) => {
  const text = `func sign(n) {
  if (n < 0) {
    inner = n;
    return -1;
  }
}
func main() {
  a = sign(-5);
  sign(5);
}`;
  const session = await debug(t, "a.br", text);
  const placed = await session.breakAt(6, 10);
  assert.deepEqual(placed.map(({ line, message }) => [line, message]), [[6, undefined], [10, undefined]]);
  assert.equal(await session.begin(), "breakpoint 6");
  assert.deepEqual((await session.scopes()).Locals, ["(return value) = -1", "n = -5", "inner = -5"]);
  assert.equal(await session.value("(return value)"), "-1");
  assert.deepEqual(await session.walk("stepBack", "continue", "next"), ["step 4", "breakpoint 6", "step 9"]);
  assert.equal(await session.go("continue"), "breakpoint 6");
  assert.deepEqual((await session.scopes()).Locals, ["n = 5"]);
  assert.equal(await session.go("continue"), "breakpoint 10");
  assert.deepEqual(await session.scopes(), { Locals: ["a = -1"] });
  assert.deepEqual(
    await session.walk("stepBack", "reverseContinue", "continue", "continue", "next"),
    ["step 9", "breakpoint 6", "breakpoint 6", "breakpoint 10", "end"],
  );
});

test("a breakpoint at the end of a function's last block stays in that function", async (t) => {
  const text = "func f() {\n  if (true) {\n    x = 1;\n  }\n\n}\nfunc main() {\n  f();\n}";
  const session = await debug(t, "a.br", text);
  assert.deepEqual((await session.breakAt(4, 5)).map(({ line }) => line), [6, 6]);
});

test("a function's end and a script's end stop in every language", async (t) => {
  /** @type {[string, string, number, string, string, string][]} */
  const cases = [
    ["a.bee", "var i = 0\nwhile (i < 3) {\n  i = i + 1\n}", 4, "i", "3", "step 2"],
    ["a.minila", "i := 0;\nwhile i < 3 do\n  i := i + 1;\nod\n", 4, "i", "3", "step 2"],
    ["a.minilang", "function f(n) {\n  var m; m = n + 1;\n  m * 2;\n}\nf(1);", 4, "m + n", "3", "step 3"],
    ["a.spy", "(def f (n)\n  (set m 2)\n  (* n m)\n)\n(f 4)", 4, "(return value)", "8", "step 3"],
  ];
  for (const [name, text, line, watch, value, back] of cases) {
    const session = await debug(t, name, text);
    await session.breakAt(line);
    assert.equal(await session.begin(), `breakpoint ${line}`, name);
    assert.equal(await session.value(watch), value, name);
    assert.equal(await session.go("stepBack"), back, name);
    assert.equal((await session.breakAt(99))[0].verified, false, name);
    assert.equal(await session.go("continue"), "end", name);
  }
});

test("a line of several statements stops once, and a column picks one", async (t) => {
  const session = await debug(t, "a.br", "func main() {\n  a = 1; b = 2; c = 3;\n}");
  const asked = { source: { path: session.program }, line: 2 };
  const { body } = await session.send("breakpointLocations", asked);
  assert.deepEqual(body.breakpoints, [3, 10, 17].map((column) => ({ line: 2, column })));
  const [, inner] = await session.breakAt(2, { line: 2, column: 19 });
  assert.equal(inner.column, 17);
  await session.begin();
  assert.equal((await session.frames())[0].column, 3);
  await session.go("continue");
  assert.deepEqual((await session.scopes()).Locals, ["a = 1", "b = 2"]);
  assert.equal(await session.go("continue"), "end");
});

test("a condition picks one round of a million", async (t) => {
  const session = await debug(t, "a.br", counting(1_000_000));
  await session.breakAt({ line: 4, condition: "i == 999998" });
  assert.equal(await session.begin(), "breakpoint 4");
  assert.equal(await session.value("i"), "999998");
  assert.equal(await session.go("continue"), "end");
});

test("a condition works at each call of a deep recursion", async (t) => {
  const session = await debug(t, "a.br", recursion(100_000));
  await session.breakAt({ line: 2, condition: "n + start == 100003" });
  await session.begin();
  assert.equal(await session.value("n"), "3");
});

test("a condition may call a function, whose effects are not kept", async (t) => {
  const text = counting(5) + 'func spoil() { was = i; i = 100; print("no"); return was == 3; }';
  const session = await debug(t, "a.br", text);
  await session.breakAt({ line: 4, condition: "spoil()" });
  await session.begin();
  assert.equal(await session.value("i"), "3");
  assert.equal(await session.go("continue"), "end");
  assert.equal(session.output(), "5\n");
});

test("a condition that cannot be decided stops and says why", async (t) => {
  const session = await debug(t, "a.br", counting(3));
  await session.breakAt({ line: 2, condition: "j > 1" }, { line: 6, condition: '"text"' });
  assert.deepEqual([await session.begin(), await session.go("continue")], ["breakpoint 2", "breakpoint 6"]);
  assert.match(session.output("console"), /`j` is not defined.*\n.*"text" is neither true nor false/);
});

test("a malformed condition, hit count or message is refused", async (t) => {
  const session = await debug(t, "a.br", counting(3));
  const placed = await session.breakAt(
    { line: 4, condition: "i ==" },
    { line: 4, hitCondition: "often" },
    { line: 4, logMessage: "{i +}" },
  );
  assert.deepEqual(placed.map(({ verified }) => verified), [false, false, false]);
  [/condition has an error/, /hit count `often`/, /`\{i \+\}` has an error/].forEach((pattern, at) =>
    assert.match(placed[at].message ?? "", pattern),
  );
  assert.equal(await session.begin(), "end");
});

for (const [hitCondition, condition, rounds] of [
  ["3", "", "2"],
  [">= 5", "", "4 5"],
  ["> 5", "", "5"],
  ["<3", "", "0 1"],
  ["% 2", "", "1 3 5"],
  ["== 2", "i > 2", "4"],
]) {
  test(`the hit count ${hitCondition} picks ${rounds}`, async (t) => {
    const session = await debug(t, "a.br", counting(6));
    await session.breakAt({ line: 4, hitCondition, condition });
    const seen = [];
    for (let at = await session.begin(); at !== "end"; at = await session.go("continue")) {
      seen.push(await session.value("i"));
    }
    assert.equal(seen.join(" "), rounds);
  });
}

test("adding a breakpoint keeps the count of another", async (t) => {
  const session = await debug(t, "a.br", counting(9));
  const counted = { line: 4, hitCondition: "4" };
  await session.breakAt(counted, { line: 3, condition: "i == 2" });
  await session.begin();
  await session.breakAt(counted, 6);
  assert.equal(await session.go("continue"), "breakpoint 4");
  assert.equal(await session.value("i"), "3");
});

test("a logpoint fills in values and does not stop", async (t) => {
  const session = await debug(t, "a.br", counting(2));
  await session.breakAt({ line: 4, logMessage: 'i={i} {"}" + "!"} {nope} {' });
  assert.equal(await session.begin(), "end");
  const line = (/** @type {number} */ i) => `i=${i} }! <\`nope\` is not defined here> {\n`;
  assert.equal(session.output("console"), line(0) + line(1));
});

test("a logpoint in a long loop loses no line and comes in batches", async (t) => {
  const session = await debug(t, "a.br", counting(200_000));
  await session.breakAt({ line: 4, logMessage: "{i}" });
  await session.begin();
  const expected = Array.from({ length: 200_000 }, (_, i) => `${i}\n`).join("");
  assert.ok(session.output("console") === expected);
  assert.ok(session.events("output").length < 20_000);
});

test("a breakpoint can be set while the program runs", async (t) => {
  const session = await debug(t, "a.br", ENDLESS);
  await Promise.all([session.hears(/started/), session.configurationDoneRequest()]);
  const [stopped] = await Promise.all([session.upcoming(["stopped"]), session.breakAt(4)]);
  assert.equal(stopped.body.reason, "breakpoint");
});

test("breakpoints may come before the launch", async (t) => {
  const session = new Session(t);
  await session.initializeRequest();
  session.program = save(t, "a.br", CALLS);
  assert.equal((await session.breakAt(5))[0].line, 7);
  session.program = "untitled:Untitled-1";
  const [early] = await session.breakAt(5);
  assert.deepEqual([early.verified, early.reason], [false, "pending"]);
  await session.configurationDoneRequest();
  assert.equal(await session.go("launch", { program: session.program, source: CALLS }), "breakpoint 7");
  const changes = session.events("breakpoint").map(({ breakpoint }) => breakpoint.verified);
  assert.deepEqual(changes, [false, true]);
});

test("breakpoints of another file leave the program's alone", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  await session.breakAt(8);
  session.program = save(t, "a.br", CALLS);
  assert.equal((await session.breakAt(7))[0].verified, false);
  assert.equal(await session.begin(), "breakpoint 8");
});
