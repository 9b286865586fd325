import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";
import { CALLS, ECHO, recursion } from "./programs.js";

const FAILING = `func half(n) {
  return n / 2;
}
func main() {
  print("before");
  x = half(8) + "s";
}`;

test("a run-time error stops, can be stepped back from, and is printed once", async (t) => {
  const session = await debug(t, "a.br", FAILING);
  assert.equal(await session.begin(), "exception 6");
  const { body } = await session.exceptionInfoRequest({ threadId: 1 });
  assert.equal(body.exceptionId, "ErrorType.TYPE_ERROR");
  assert.equal(await session.value("half(6)"), "3");
  assert.deepEqual(
    await session.walk("stepBack", "stepIn", "continue", "continue"),
    ["step 6", "step 2", "exception 6", "end"],
  );
  assert.match(session.output("stderr"), /^ErrorType.TYPE_ERROR: .*\n {2}in main at .*a.br:6:7\n$/);
  assert.deepEqual([session.output(), session.events("exited")], ["before\n", [{ exitCode: 1 }]]);
});

test("with the error filter off, a failure just ends the run", async (t) => {
  const session = await debug(t, "a.br", FAILING);
  await session.setExceptionBreakpointsRequest({ filters: [] });
  assert.equal(await session.begin(), "end");
  assert.match(session.output("stderr"), /TYPE_ERROR/);
});

test("a program without main ends with one error", async (t) => {
  const session = await debug(t, "a.br", "func f() { print(1); }", { stopOnEntry: true });
  assert.equal(await session.begin(), "end");
  assert.match(session.output("stderr"), /^ErrorType.NAME_ERROR: .*`main`.*\n$/);
});

test("input comes from the launch, else from the *IN* block", async (t) => {
  const text = ECHO + "/*\n*IN*\nBlock\n1\n*IN*\n*/";
  const fromBlock = await debug(t, "a.br", text);
  await fromBlock.begin();
  assert.equal(fromBlock.output(), "Name?\nHello Block\n2\n");
  const fromLaunch = await debug(t, "a.br", text, { input: ["Launch"] });
  assert.equal(await fromLaunch.begin(), "exception 4");
  assert.equal(fromLaunch.output(), "Name?\nHello Launch\n");
  assert.match(fromLaunch.output("stderr"), /none is left/);
});

test("a run that waits for input can be paused, and then takes console lines", async (t) => {
  const session = await debug(t, "a.br", ECHO);
  await Promise.all([session.hears(/waiting for input/), session.configurationDoneRequest()]);
  assert.equal(session.output(), "Name?\n");
  await session.threadsRequest();
  assert.equal(session.events("brewin/waitingForInput").length, 1);
  await assert.rejects(session.evaluateRequest({ expression: "1", context: "watch" }), /not paused/);
  assert.equal(await session.go("pause"), "pause 2");
  assert.equal((await session.evaluated("1 + 1", 0, "repl")).result, "2");
  await Promise.all([session.hears(/waiting for input/), session.continueRequest({ threadId: 1 })]);
  assert.equal(await session.go("evaluate", { expression: "Ada\n41", context: "repl" }), "end");
  assert.equal(session.output(), "Name?\nHello Ada\n42\n");
});

test("a printing loop loses nothing and comes in batches", async (t) => {
  const text = "func main() { i = 0; while (i < 100000) { print(i); i = i + 1; } }";
  const session = await debug(t, "a.br", text);
  await session.begin();
  assert.ok(session.output() === Array.from({ length: 100_000 }, (_, i) => `${i}\n`).join(""));
  assert.ok(session.events("output").length < 10_000);
});

test("a flood keeps its start and its end, and says how much lay between", async (t) => {
  const text = "func main() { i = 0; while (i < 400000) { print(i); i = i + 1; } }";
  const session = await debug(t, "a.br", text, { noDebug: true });
  await session.begin();
  let next = 0;
  for (const { category, output } of session.events("output")) {
    if (category === "console") {
      next += Number(/^… (\d+) lines of output held back/.exec(output)?.[1]);
    } else {
      for (const line of output.trimEnd().split("\n")) assert.equal(line, String(next++));
    }
  }
  assert.equal(next, 400_000);
  assert.match(session.output("console"), /held back/);
  assert.ok(session.output().startsWith("0\n1\n") && session.output().endsWith("\n399999\n"));
});

test("a line without end comes whole, in parts that an editor does not join", async (t) => {
  const session = await debug(t, "a.bee", 'var i = 0\nwhile (i < 50000) {\n  print "ab"\n  i = i + 1\n}');
  await session.begin();
  assert.ok(session.output() === "ab".repeat(50_000));
  const parts = session.events("output").map(({ category, output }) => (category === "stdout" ? output : "|"));
  assert.ok(parts.join("").split("|").every((joined) => joined.length < 20_000));
  assert.equal(session.output("console"), "");
});

test("an endless flood of output or of log lines is paused at its newest line", async (t) => {
  for (const [statement, category] of [["print(i);", "stdout"], ["j = i;", "console"]]) {
    const text = `func main() {\n  i = 0;\n  while (true) {\n    ${statement}\n    i = i + 1;\n  }\n}`;
    const session = await debug(t, "a.br", text);
    if (category === "console") await session.breakAt({ line: 4, logMessage: "{i}" });
    await Promise.all([session.hears(/held back/), session.configurationDoneRequest()]);
    await session.go("pause");
    const newest = Number(session.output(category).trimEnd().split("\n").at(-1));
    assert.ok([0, 1].includes(Number(await session.value("i")) - newest), category);
    await Promise.all([session.hears(/held back/), session.continueRequest({ threadId: 1 })]);
    assert.equal(await session.go("terminate"), "end");
  }
});

test("the stack of an endless recursion comes in pages, even when all is asked for", async (t) => {
  const session = await debug(t, "a.br", "func f() { f(); }\nfunc main() { f(); }");
  await session.begin();
  const { body } = await session.stackTraceRequest({ threadId: 1 });
  assert.deepEqual([body.totalFrames, body.stackFrames.length], [200_000, 1_000]);
  assert.equal(body.stackFrames.at(-1)?.name, "f (and 199000 more calls below)");
  assert.equal((await session.frames(20, 199_980)).length, 10_000);
  assert.deepEqual((await session.frames(199_998)).map(({ name }) => name), ["f", "main"]);
  assert.equal((await session.frames(0, 20)).at(-1)?.name, "f");
});

test("noDebug ignores breakpoints, the entry and errors", async (t) => {
  const session = await debug(t, "a.br", FAILING, { noDebug: true, stopOnEntry: true });
  assert.equal((await session.breakAt(5))[0].verified, false);
  assert.equal(await session.begin(), "end");
  assert.deepEqual([session.output(), session.events("exited")], ["before\n", [{ exitCode: 1 }]]);
});

test("the call depth limit holds, by default and as configured", async (t) => {
  const below = await debug(t, "a.br", recursion(199_998));
  assert.deepEqual([await below.begin(), below.output()], ["end", "199998\n"]);
  const above = await debug(t, "a.br", recursion(199_999));
  assert.equal(await above.begin(), "exception 5");
  assert.match(above.output("stderr"), /call depth limit of 200,000[^]*`maxCallDepth`/);
  const low = await debug(t, "a.br", CALLS, { maxCallDepth: 1 });
  assert.equal(await low.begin(), "exception 7");
});

test("the heap limit holds, and the run can still be looked at", async (t) => {
  const text = 'func main() {\n  s = "x";\n  while (true) {\n    s = s + s;\n  }\n}';
  const session = await debug(t, "a.br", text, { maxHeap: 8 });
  assert.equal(await session.begin(), "exception 4");
  assert.match(session.output("stderr"), /heap limit of 8 MiB[^]*`maxHeap`/);
  assert.match((await session.scopes()).Locals[0], /^s = "x{200}…"$/);
  assert.deepEqual(await session.walk("stepBack", "next"), ["step 4", "exception 4"]);
});

test("a list of 300,000 objects is copied, shown and gone back over", async (t) => {
  const text = `func same(o) { return o; }
func main() {
  list = nil; i = 0;
  while (i < 300000) { node = @; node.next = list; list = node; i = i + 1; }
  copy = same(list);
  print(i);
}`;
  const session = await debug(t, "a.br", text);
  await session.breakAt(6);
  await session.begin();
  const copy = await session.value("copy");
  assert.notEqual(copy, await session.value("list"));
  assert.deepEqual(await session.walk("stepBack", "next"), ["step 5", "breakpoint 6"]);
  assert.equal(await session.value("copy"), copy);
});

test("a tree near the depth limit can be debugged", async (t) => {
  const text = `var a = 1\n${"{ ".repeat(990)}\na = 2\n${"} ".repeat(990)}\n`;
  const session = await debug(t, "a.bee", text);
  await session.breakAt(3);
  assert.equal(await session.begin(), "breakpoint 3");
  assert.deepEqual(await session.scopes(), { Globals: ["a = 1"] });
});
