import assert from "node:assert/strict";
import { test } from "node:test";
import { debug } from "./client.js";

const LAZY = { edition: "2024", dialect: "v4" };
const TYPED = { edition: "2024", dialect: "v3" };

const THUNKS = `func twice(n) {
  print("twice");
  return n * 2;
}
func main() {
  var a;
  var b;
  a = 1 + 2;
  b = twice(a) > 5;
  a = 0;
  print(b);
  print(b);
}
`;

test("a delayed value is shown, and looking at it does not force it", async (t) => {
  const session = await debug(t, "a.br", THUNKS, LAZY);
  await session.breakAt(11, 12);
  await session.begin();
  const delayed = { Locals: ["a = 0", "b = <delayed: twice(a) > 5>"] };
  assert.deepEqual(await session.scopes(), delayed);
  const watched = await session.evaluated("b");
  assert.equal(watched.type, "delayed");
  assert.deepEqual(await session.listed(watched), ["a (copy) = <delayed: 1 + 2>"]);
  assert.equal(await session.value("b.a"), "<delayed: 1 + 2>");
  assert.equal(await session.value("!b"), "false");
  assert.equal(await session.value("twice(a + 4)"), "8");
  assert.equal((await session.evaluated("b", 0, "repl")).result, "true");
  assert.deepEqual([await session.scopes(), session.output()], [delayed, ""]);
  await session.go("continue");
  assert.deepEqual((await session.scopes()).Locals, ["a = 0", "b = true"]);
  assert.equal(await session.go("stepBack"), "step 11");
  assert.deepEqual(await session.scopes(), delayed);
});

test("Step Into enters a delayed value when it is forced", async (t) => {
  const session = await debug(t, "a.br", THUNKS, LAZY);
  await session.breakAt({ line: 11, condition: "b" });
  assert.equal(await session.begin(), "breakpoint 11");
  assert.equal(session.output("console"), "");
  assert.equal(await session.go("stepIn"), "step 9");
  assert.deepEqual(await session.scopes(), { Captured: ["a (copy) = <delayed: 1 + 2>"] });
  assert.equal(await session.value("a + 1"), "4");
  const steps = await session.walk("stepIn", "stepIn", "stepIn", "stepIn");
  assert.deepEqual(steps, ["step 2", "step 3", "step 3", "step 8"]);
  assert.deepEqual(
    (await session.frames()).map(({ name, line }) => `${name} ${line}`),
    ["<delayed: 1 + 2> 8", "<delayed: n * 2> 3", "<delayed: twice(a) > 5> 9", "main 11"],
  );
  assert.deepEqual(await session.walk("stepOut", "stepIn"), ["step 12", "end"]);
});

const RAISES = `func check(n) {
  raise "bad";
}
func main() {
  try {
    check(1);
  } catch "bad" {
    print(1 / 0);
  }
}
`;

test("the filter for raised exceptions stops before any call is left", async (t) => {
  const session = await debug(t, "a.br", RAISES, LAZY);
  const { body } = await session.setExceptionBreakpointsRequest({ filters: ["error", "raise"] });
  assert.deepEqual(body?.breakpoints, [{ verified: true }, { verified: true }]);
  await session.breakAt(2);
  assert.equal(await session.begin(), "breakpoint 2");
  assert.equal(await session.go("continue"), "exception 2");
  assert.deepEqual(await session.scopes(), { Locals: ["n = 1"] });
  const described = async () =>
    (await session.exceptionInfoRequest({ threadId: 1 })).body.description;
  assert.equal(await described(), '"bad" is raised, and a `catch` will take it');
  assert.deepEqual(await session.walk("next", "continue"), ["step 8", "exception 8"]);
  assert.equal(await described(), 'nothing catches the exception "div0"');
  const back = await session.walk("reverseContinue", "reverseContinue");
  assert.deepEqual(back, ["exception 2", "breakpoint 2"]);
});

test("each filter stops once at an exception that nothing catches", async (t) => {
  /** @type {[string[], string[]][]} */
  const cases = [
    [["error"], ["exception 8", "end"]],
    [["raise"], ["exception 2", "exception 8", "end"]],
  ];
  for (const [filters, stops] of cases) {
    const session = await debug(t, "a.br", RAISES, LAZY);
    await session.setExceptionBreakpointsRequest({ filters });
    const first = await session.begin();
    const later = await session.walk(...stops.slice(1).map(() => "continue"));
    assert.deepEqual([first, ...later], stops);
  }
});

const STRUCTS = `struct node {
  n: int;
  next: node;
}
func flip(b: bool): bool {
  return !b;
}
func main(): void {
  var head: node;
  var i: int;
  for (i = 0; i < 3; i = i + 1) {
    var made: node;
    made = new node;
    made.n = i;
    made.next = head;
    head = made;
  }
}
`;

test("a for steps through its header, and a breakpoint there is on its test", async (t) => {
  const text = "func main() {\n  var i;\n  for (i = 0; i < 2; i = i + 1) {\n    print(i);\n  }\n}\n";
  const session = await debug(t, "a.br", text, { ...TYPED, dialect: "v2", stopOnEntry: true });
  await session.begin();
  const places = [];
  for (let step = 0; step < 5; step++) {
    await session.go("next");
    const [{ line, column }] = await session.frames();
    places.push(`${line}:${column}`);
  }
  assert.deepEqual(places, ["3:8", "3:15", "4:5", "3:22", "3:15"]);
  await session.breakAt({ line: 3, condition: "i == 2" });
  assert.equal(await session.go("continue"), "breakpoint 3");
  assert.equal(session.output(), "0\n1\n");
});

test("a struct shows its type, and expressions are checked as in the program", async (t) => {
  const session = await debug(t, "a.br", STRUCTS, TYPED);
  await session.breakAt({ line: 16, condition: "head != nil && i == 2" }, 18);
  assert.equal(await session.begin(), "breakpoint 16");
  const made = await session.evaluated("made");
  assert.equal(made.type, "node");
  assert.match(made.result, /^node #\d+ \{n: 2, next: node #\d+\}$/);
  assert.equal(await session.value("made.next.next.n + head.n"), "1");
  assert.equal(await session.value("flip(i)"), "false");
  assert.match(await session.value("new node"), /\{n: 0, next: nil\}/);
  await assert.rejects(session.value("head == 1"), /cannot compare a `node` with an int/);
  await assert.rejects(session.value("i = true"), /`i` must be an int/);
  await assert.rejects(session.value("head.next.next.n + 1"), /is `nil`/);
  assert.equal(await session.go("continue"), "breakpoint 18");
  assert.equal((await session.scopes()).Locals[1], "i = 3");
});

test("Fall 2025: selfo, references and a lambda's copies", async (t) => {
  const text = `def bumpi(&ni) {
  ni = ni + 1;
  return ni;
}
def main() {
  var stepi;
  var boxo;
  stepi = 2;
  boxo = @;
  boxo.inneri = 0;
  boxo.growf = lambdav(&totali) {
    selfo.inneri = selfo.inneri + stepi;
    totali = bumpi(stepi);
  };
  boxo.growf(stepi);
  boxo.growf(stepi);
}
`;
  const session = await debug(t, "a.br", text);
  await session.breakAt({ line: 13, condition: "selfo.inneri > 2" });
  assert.equal(await session.begin(), "breakpoint 13");
  assert.equal((await session.frames())[0].name, "boxo.growf");
  const scopes = await session.scopes();
  assert.deepEqual(Object.keys(scopes), ["Locals", "selfo", "Captured"]);
  assert.deepEqual(scopes.Locals, ["totali (by reference) = 3"]);
  assert.equal(scopes.Captured[0], "stepi (copy) = 3");
  assert.equal(await session.value("bumpi(stepi) + stepi"), "8");
  assert.equal(await session.value('str(boxo.inneri) + "!"'), '"5!"');
  assert.equal(await session.value("boxo.growf(stepi); boxo.inneri", 1), "8");
  await assert.rejects(session.value("bumpi(true)"), /takes \(int\), but gets \(bool\)/);
  assert.equal(await session.go("stepBack"), "step 12");
  assert.equal(await session.value("selfo.inneri"), "2");
});

test("a bad declaration ends the run before it starts, and says where", async (t) => {
  const text = "func main(): void {\n  print(1);\n}\nfunc f(x: tree): void {\n  return;\n}\n";
  const session = await debug(t, "a.br", text, { ...TYPED, stopOnEntry: true });
  assert.equal(await session.begin(), "end");
  assert.match(session.output("stderr"), /TYPE_ERROR: there is no type `tree`.*\n {2}at .*a\.br:4:11\n$/);
});
