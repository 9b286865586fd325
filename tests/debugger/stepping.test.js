import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";
import { CALLS, ECHO, ENDLESS, counting, recursion } from "./programs.js";

const ENTRY = { stopOnEntry: true };

test("steps go over, into and out of calls", async (t) => {
  const session = await debug(t, "a.br", CALLS, ENTRY);
  assert.equal(await session.begin(), "entry 7");
  assert.deepEqual(
    await session.walk("next", "next", "stepIn", "next", "stepOut", "next"),
    ["step 8", "step 9", "step 2", "step 3", "step 10", "end"],
  );
});

test("a step over a call stops at a breakpoint inside it", async (t) => {
  const session = await debug(t, "a.br", CALLS, ENTRY);
  await session.breakAt(3);
  await session.begin();
  assert.equal(await session.go("next"), "breakpoint 3");
});

test("an endless loop can be paused, resumed and stepped back", async (t) => {
  const session = await debug(t, "a.br", ENDLESS);
  await Promise.all([session.hears(/started/), session.configurationDoneRequest()]);
  await assert.rejects(session.frames(), /notStopped/);
  await assert.rejects(session.nextRequest({ threadId: 1 }), /notStopped/);
  assert.equal(await session.go("pause"), "pause 4");
  const before = Number(await session.value("i"));
  await session.walk("stepBack", "stepBack");
  assert.equal(Number(await session.value("i")), before - 1);
  await session.continueRequest({ threadId: 1 });
  assert.equal(await session.go("pause"), "pause 4");
});

test("step back undoes each step", async (t) => {
  const session = await debug(t, "a.br", CALLS, ENTRY);
  await session.begin();
  await session.walk("stepIn", "stepIn", "stepIn", "next", "next");
  assert.deepEqual(
    await session.walk(...Array(6).fill("stepBack")),
    ["step 9", "step 8", "step 3", "step 2", "step 7", "entry 7"],
  );
});

test("from a breakpoint, step back passes over calls and restores variables", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  await session.breakAt(10);
  await session.begin();
  assert.deepEqual((await session.scopes()).Locals, ["a = 2", "b = 4"]);
  assert.equal(await session.go("stepBack"), "step 9");
  assert.deepEqual((await session.scopes()).Locals, ["a = 2"]);
});

test("reverse continue visits earlier breakpoints, then the start", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  await session.breakAt(10);
  await session.begin();
  await session.breakAt(2);
  for (const n of ["2", "1"]) {
    assert.equal(await session.go("reverseContinue"), "breakpoint 2");
    assert.equal(await session.value("n"), n);
  }
  assert.equal(await session.go("reverseContinue"), "entry 7");
});

test("going back repeats no output, log line or question", async (t) => {
  const session = await debug(t, "a.br", ECHO);
  await session.breakAt({ line: 3, logMessage: "got {name}" }, 4);
  await Promise.all([session.hears(/waiting for input/), session.configurationDoneRequest()]);
  assert.equal(await session.go("evaluate", { expression: "Ada", context: "repl" }), "breakpoint 4");
  assert.deepEqual(await session.walk("reverseContinue", "continue"), ["entry 2", "breakpoint 4"]);
  assert.equal(await session.value("name"), '"Ada"');
  assert.equal(session.output(), "Name?\nHello Ada\n");
  assert.match(session.output("console"), /^The program is waiting[^\n]*\ngot Ada\n$/);
});

test("a long run goes back by steps, conditions and hit counts", async (t) => {
  const session = await debug(t, "a.br", counting(1_000_000));
  await session.breakAt({ line: 4, hitCondition: "% 400000" }, 6);
  const seen = [];
  const back = "reverseContinue";
  for (const command of ["configurationDone", "continue", "continue", back, back, "continue", "stepBack"]) {
    seen.push(`${await session.go(command)}: ${await session.value("i")}`);
  }
  assert.deepEqual(seen, [
    "breakpoint 4: 399999",
    "breakpoint 4: 799999",
    "breakpoint 6: 1000000",
    "breakpoint 4: 799999",
    "breakpoint 4: 399999",
    "breakpoint 4: 799999",
    "step 3: 799999",
  ]);
  await session.breakAt({ line: 4, condition: "i == 7" });
  await session.go(back);
  assert.equal(await session.value("i"), "7");
});

test("objects have the same identities when a run is gone through again", async (t) => {
  const text = `var i; var kept; var last;
while (i < 100000) {
  last = mkarr(i); push(last, i); push(last, strcat("a", "b"));
  if (i / 7 * 7 == i) { kept = mkarr(kept, last); push(kept, 0); }
  i = i + 1;
}
i;`;
  const session = await debug(t, "a.minilang", text);
  await session.breakAt({ line: 5, condition: "i == 60000" }, 7);
  const state = async () => [await session.value("last"), await session.value("kept")];
  await session.begin();
  const middle = await state();
  await session.go("continue");
  const end = await state();
  await session.go("reverseContinue");
  assert.deepEqual(await state(), middle);
  await session.go("continue");
  assert.deepEqual(await state(), end);
});

test("a stack 100,000 deep is paged, inspected and stepped back", async (t) => {
  const session = await debug(t, "a.br", recursion(100_000));
  await session.breakAt(3);
  await session.begin();
  const { body } = await session.stackTraceRequest({ threadId: 1, startFrame: 100_000, levels: 20 });
  assert.equal(body.totalFrames, 100_002);
  assert.deepEqual(body.stackFrames.map(({ name, line }) => [name, line]), [["down", 5], ["main", 9]]);
  assert.deepEqual(await session.frames(200_000, 5), []);
  assert.equal(await session.value("n", 70_000), "70000");
  const callers = (await session.scopes())["From callers"];
  assert.deepEqual([callers[0], callers.at(-1)], ["n (down, hidden) = 1", "start (main) = 100000"]);
  assert.equal(callers.length, 101);
  assert.deepEqual(await session.walk("stepBack", "stepBack"), ["step 2", "step 5"]);
  assert.equal(await session.value("n"), "1");
});
