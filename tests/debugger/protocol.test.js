import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Session, brewin, debug, save } from "./client.js";
import { CALLS, ENDLESS } from "./programs.js";

test("lines and columns count from 0 if the client says so, in UTF-16", async (t) => {
  const path = save(t, "a.br", 'func main() {\n  s = "😀"; print(s);\n}');
  const session = await new Session(t).open(path, {}, { linesStartAt1: false, columnsStartAt1: false });
  const [placed] = await session.breakAt({ line: 1, column: 12 });
  assert.deepEqual([placed.line, placed.column], [1, 12]);
  await session.begin();
  const [{ line, column }] = await session.frames();
  assert.deepEqual([line, column], [1, 12]);
});

test("a frame has no end, which an editor would select up to", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  await session.breakAt(2);
  await session.begin();
  const ends = (await session.frames()).map(({ endLine, endColumn }) => endLine ?? endColumn);
  assert.deepEqual(ends, [undefined, undefined]);
});

test("an empty path names the program only if that has no file", async (t) => {
  const cases = { "[No Name]": true, [save(t, "a.br", CALLS)]: false, "/nowhere/new.br": false };
  for (const [program, isMeant] of Object.entries(cases)) {
    const session = await new Session(t).open(program, { source: CALLS });
    session.program = "";
    assert.equal((await session.breakAt(8))[0].verified, isMeant);
    assert.equal(await session.begin(), isMeant ? "breakpoint 8" : "end");
  }
});

test("through a link, the dialect is that of `brewin run`, and breakpoints hold", async (t) => {
  const text = "func main() {\n  print(1 == true);\n}";
  const home = dirname(save(t, "other.br", ""));
  mkdirSync(join(home, "v2/tests"), { recursive: true });
  writeFileSync(join(home, "v2/tests/a.br"), text);
  symlinkSync(join(home, "v2/tests"), join(home, "link"), "junction");
  const plain = spawnSync(brewin, ["run", join(home, "link/a.br")], { encoding: "utf8" });
  assert.equal(plain.stdout, "false\n");
  for (const [name, source] of [["a.br"], ["a.br", text], ["unwritten.br", text]]) {
    const linked = join(home, "link", name);
    for (const program of [linked, pathToFileURL(linked).href]) {
      const session = await new Session(t).open(program, { source, defaultDialect: "v4" });
      session.program = join(home, "v2/tests", name);
      await session.breakAt(2);
      assert.equal(await session.begin(), "breakpoint 2");
      assert.deepEqual([await session.go("continue"), session.output()], ["end", plain.stdout]);
    }
  }
  const untitled = new Session(t, { cwd: join(home, "link") });
  await untitled.open("untitled:Untitled-1", { source: text });
  assert.deepEqual([await untitled.begin(), untitled.output()], ["end", "true\n"]);
});

test("a refusal's text is not a template, nor a link", async (t) => {
  const session = new Session(t);
  const program = "/100% {reason} [a](command:b).br";
  await assert.rejects(session.send("launch", { program }), /100% \{reason\} \[a\]\(command/);
  const { format, variables } = session.messages.at(-1).body.error;
  assert.match(format, /100% \{reason\} \[a\]\u200b\(command/);
  assert.equal(variables, undefined);
});

test("a request with text or arguments that cannot be read is still answered", async (t) => {
  const session = await debug(t, "a.br", CALLS, { stopOnEntry: true });
  await session.begin();
  assert.equal(await session.value('"a\ud83d" + "😀"'), '"a\ufffd😀"');
  const deep = JSON.parse("[".repeat(300) + "]".repeat(300));
  await assert.rejects(session.send("evaluate", { expression: "1", deep }), /wrong arguments/);
});

test("the log has each request with its time, and nothing of the program", async (t) => {
  const source = 'func main() {\n  secret = "secret";\n  print(secret);\n  secret();\n}';
  const logs = [];
  for (const level of ["", "debug"]) {
    const session = new Session(t, { env: { ...process.env, BREWIN_LOG: level } });
    await session.open("a.br", { source });
    await session.breakAt({ line: 3, logMessage: "secret {secret}" });
    await session.begin();
    await assert.rejects(session.value("secret.secret"), /secret/);
    await session.disconnectRequest();
    await session.exit;
    logs.push(session.log);
  }
  assert.equal(logs[0], "");
  assert.match(logs[1], /request\{command="launch" seq=2\}: answered success=true time=[\d.]+.?s/);
  assert.match(logs[1], /request\{command="evaluate".*success=false/);
  assert.doesNotMatch(logs[1], /secret/);
});

test("paths are URIs if the client says so", async (t) => {
  const path = save(t, "a #1 é.BR", CALLS);
  const session = await new Session(t).open(path, {}, { pathFormat: "uri" });
  session.program = pathToFileURL(path).href;
  await session.breakAt(8);
  assert.equal(await session.begin(), "breakpoint 8");
  assert.deepEqual((await session.frames())[0].source, { name: "a #1 é.BR", path: session.program });
});

test("a relative program is the same file as its absolute path", async (t) => {
  const path = save(t, "a.br", CALLS);
  const session = await new Session(t).open(relative(".", path));
  session.program = path;
  await session.breakAt(8);
  assert.equal(await session.begin(), "breakpoint 8");
});

test("the text of a buffer wins over the file", async (t) => {
  const session = await debug(t, "a.br", "not a program", { source: CALLS });
  assert.deepEqual([await session.begin(), session.output()], ["end", "2\n4\n"]);
});

test("a text with no file is served by reference", async (t) => {
  const launch = { source: "print 1\n", language: "beeline", stopOnEntry: true };
  const session = await new Session(t).open("scratch", launch);
  await session.begin();
  const sourceReference = (await session.frames())[0].source?.sourceReference ?? 0;
  assert.equal((await session.sourceRequest({ sourceReference })).body.content, launch.source);
  await assert.rejects(session.sourceRequest({ sourceReference: 77 }), /not the program/);
});

test("files are read however they were saved", async (t) => {
  for (const bytes of [
    Buffer.from("\ufeff" + CALLS.replaceAll("\n", "\r\n"), "utf16le"),
    Buffer.from("\ufeff" + CALLS.replaceAll("\n", "\r")),
  ]) {
    const session = await new Session(t).open(save(t, "a.br", bytes));
    await session.breakAt(9);
    assert.deepEqual([await session.begin(), session.output()], ["breakpoint 9", "2\n"]);
  }
});

test("a launch that cannot work fails with one clear message", async (t) => {
  const good = save(t, "a.br", CALLS);
  const session = new Session(t);
  await session.initializeRequest();
  /** @type {[object, RegExp][]} */
  const cases = [
    [{}, /has no `program`/],
    [{ program: join(dirname(good), "gone.br") }, /cannot read .*gone.br: there is no such file/],
    [{ program: dirname(good) }, /it is a folder/],
    [{ program: "untitled:Untitled-1" }, /save it/],
    [{ program: save(t, "b.br", "func main() {\n  x = 1\n}") }, /b.br:2:\d+: .*`;`/],
    [{ program: save(t, "c.br", Buffer.from([0x1b, 0, 0xff, 1, 0, 0, 2])) }, /cannot read .*c.br/],
    [{ program: good, source: " ".repeat((16 << 20) + 1) }, /limit of 16 MiB/],
    [{ program: good, language: "cobol" }, /`language` must be brewin, .* not `cobol`/],
    [{ program: good, dialect: "v9" }, /`dialect` must be v1, v2, v3 or v4/],
    [{ program: good, input: "one" }, /input: invalid type/],
    [{ program: good, maxHeap: 0 }, /maxHeap: invalid value/],
  ];
  for (const [launch, message] of cases) {
    await assert.rejects(session.send("launch", launch), message);
    assert.equal(session.messages.at(-1).body.error.showUser, true);
  }
  assert.deepEqual(session.events("output"), []);
  await session.send("launch", { program: good });
  await assert.rejects(session.send("launch", { program: good }), /already/);
});

test("every request is answered in every state, whatever its arguments", async (t) => {
  const commands = `attach breakpointLocations completions evaluate exceptionInfo goto nonsense scopes
    setBreakpoints setExceptionBreakpoints setVariable source stackTrace variables
    brewin/inlineValues`.split(/\s+/);
  const huge = Number.MAX_SAFE_INTEGER;
  const session = new Session(t);
  const source = { path: save(t, "a.br", ENDLESS) };
  const barrage = async () => {
    const wild = [undefined, [1], { frameId: -1, line: "x", source: 3 }, { frameId: huge, expression: "i" }];
    const far = { source, line: 2 ** 32 - 1, endLine: 0, startFrame: huge, levels: huge };
    const odd = { source, lines: [2 ** 32 - 1], variablesReference: huge, start: huge, filters: ["x"] };
    const sent = commands.flatMap((command) => [...wild, far, odd].map((a) => session.send(command, a)));
    await Promise.allSettled(sent);
    assert.equal((await session.threadsRequest()).body.threads.length, 1);
  };
  await barrage();
  await session.open(source.path);
  await barrage();
  await session.configurationDoneRequest();
  await barrage();
  await session.go("pause");
  await barrage();
  assert.equal(await session.go("terminate"), "end");
  await barrage();
  await assert.rejects(session.continueRequest({ threadId: 1 }), /has ended/);
  assert.equal(session.events("terminated").length, 1);
});

test("malformed messages are reported and the session goes on", async (t) => {
  const session = await debug(t, "a.br", CALLS);
  for (const body of ["{not json", "[]", '{"type":"request","command":"threads"}']) {
    session.child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  session.child.stdin.write("Content-Length: many\r\n\r\n");
  assert.equal(await session.begin(), "end");
  assert.equal(session.output("console").match(/A message was ignored/g)?.length, 4);
});

test("a response comes before the events that its request causes", async (t) => {
  const session = await debug(t, "a.br", CALLS, { stopOnEntry: true });
  await session.begin();
  await session.walk("next", "stepBack", "continue");
  const order = session.messages.map((message) => message.event ?? message.command);
  assert.equal(
    order.filter((name) => name !== "stackTrace" && name !== "output").join(" "),
    "initialize initialized launch configurationDone thread stopped next stopped stepBack " +
      "stopped continue exited terminated",
  );
});

for (const noDebug of [false, true]) {
  for (const ending of ["disconnect", "a closed input"]) {
    test(`${ending} ends the adapter in an endless loop (noDebug: ${noDebug})`, async (t) => {
      const session = await debug(t, "a.br", ENDLESS, { noDebug });
      await Promise.all([session.hears(/started/), session.configurationDoneRequest()]);
      if (ending === "disconnect") await session.disconnectRequest();
      else session.child.stdin.end();
      assert.deepEqual(await session.exit, [0, null]);
    });
  }
}
