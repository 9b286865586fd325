// A session with the built adapter, through VS Code's own test client.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

/** @import { DebugProtocol } from "@vscode/debugprotocol" */
/** @import { TestContext } from "node:test" */

const folder =
  process.env.BREWIN_BIN_DIR ?? fileURLToPath(new URL("../../target/debug", import.meta.url));
export const brewin = resolve(folder, process.platform === "win32" ? "brewin.exe" : "brewin");

/** Only a hang takes this long. */
const PATIENCE = 120_000;

/**
 * Saves a program in a folder that goes away with the test.
 * @param {TestContext} t
 * @param {string} name
 * @param {string | Buffer} text
 */
export function save(t, name, text) {
  const home = mkdtempSync(join(tmpdir(), "brewin-debugger-"));
  t.after(() => rmSync(home, { recursive: true, force: true }));
  writeFileSync(join(home, name), text);
  return join(home, name);
}

export class Session extends DebugClient {
  /** @type {any[]} Every message from the adapter, in order. */
  messages = [];
  /** @type {number[]} */
  asked = [];
  program = "";
  /** What the adapter wrote to its standard error. */
  log = "";

  /**
   * @param {TestContext} t
   * @param {{ cwd?: string, env?: NodeJS.ProcessEnv }} [options] for the adapter's process
   */
  constructor(t, options = {}) {
    super(brewin, "dap", "brewin");
    this.defaultTimeout = PATIENCE;
    this.child = spawn(brewin, ["dap"], options);
    this.child.stderr.on("data", (data) => (this.log += data));
    this.exit = once(this.child, "close");
    this.connect(this.child.stdout, this.child.stdin);
    // The client offers no other way to see all traffic.
    const client = /** @type {any} */ (this);
    const [dispatch, send] = [client.dispatch.bind(this), client.doSend.bind(this)];
    client.dispatch = (/** @type {string} */ body) => {
      this.messages.push(JSON.parse(body));
      dispatch(body);
    };
    client.doSend = (/** @type {unknown[]} */ ...request) => {
      this.asked.push(client.sequence);
      send(...request);
    };
    t.after(() => this.close());
  }

  /** Every test also checks that the adapter ends cleanly, and answered each request once. */
  async close() {
    this.child.stdin.end();
    const watchdog = setTimeout(() => this.child.kill(), PATIENCE);
    const [code] = await this.exit;
    clearTimeout(watchdog);
    assert.equal(code, 0, this.log);
    assert.doesNotMatch(this.log, /panic/);
    const responses = this.messages.filter((message) => message.type === "response");
    assert.deepEqual(responses.map((response) => response.request_seq), this.asked);
    assert.ok(this.messages.every((message, index) => message.seq === index + 1));
  }

  /**
   * Gets as far as the configuration.
   * @param {string} program
   * @param {object} [launch]
   * @param {Partial<DebugProtocol.InitializeRequestArguments>} [client]
   */
  async open(program, launch = {}, client = {}) {
    this.program = program;
    const initialized = this.waitForEvent("initialized");
    await this.initializeRequest({ adapterID: "brewin", supportsVariableType: true, ...client });
    await initialized;
    await this.send("launch", { program, ...launch });
    return this;
  }

  /** @param {(number | DebugProtocol.SourceBreakpoint)[]} wishes */
  async breakAt(...wishes) {
    const breakpoints = wishes.map((wish) => (typeof wish === "number" ? { line: wish } : wish));
    const source = { path: this.program };
    return (await this.setBreakpointsRequest({ source, breakpoints })).body.breakpoints;
  }

  /**
   * The first event from now on that passes `test`.
   * @param {string[]} names
   * @param {(event: DebugProtocol.Event) => boolean} [test]
   * @returns {Promise<DebugProtocol.Event>}
   */
  upcoming(names, test = () => true) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no ${names} event`)), PATIENCE).unref();
      const listener = (/** @type {DebugProtocol.Event} */ event) => {
        if (!test(event)) return;
        clearTimeout(timer);
        names.forEach((name) => this.off(name, listener));
        resolve(event);
      };
      names.forEach((name) => this.on(name, listener));
    });
  }

  /** @param {RegExp} pattern */
  hears(pattern) {
    return this.upcoming(["output"], (event) => pattern.test(event.body.output));
  }

  /**
   * Sends a request that moves the run, and tells where it arrives: `step 4`, or `end`.
   * @param {string} command
   * @param {object} [parameters]
   */
  async go(command, parameters = { threadId: 1 }) {
    const arrival = this.upcoming(["stopped", "terminated"]);
    await this.send(command, parameters);
    const { event, body } = await arrival;
    return event === "terminated" ? "end" : `${body.reason} ${(await this.frames(0, 1))[0].line}`;
  }

  /** @param {string[]} commands */
  async walk(...commands) {
    const arrivals = [];
    for (const command of commands) arrivals.push(await this.go(command));
    return arrivals;
  }

  begin() {
    return this.go("configurationDone", {});
  }

  async frames(startFrame = 0, levels = 0) {
    return (await this.stackTraceRequest({ threadId: 1, startFrame, levels })).body.stackFrames;
  }

  /**
   * @param {{ variablesReference: number }} parent
   * @param {Partial<DebugProtocol.VariablesArguments>} [page]
   */
  async children({ variablesReference }, page = {}) {
    return (await this.variablesRequest({ variablesReference, ...page })).body.variables;
  }

  /** @param {{ variablesReference: number }} parent */
  async listed(parent) {
    return (await this.children(parent)).map(({ name, value }) => `${name} = ${value}`);
  }

  /** Each scope of a frame, with a line for each variable. */
  async scopes(level = 0) {
    const [frame] = await this.frames(level, 1);
    /** @type {Record<string, string[]>} */
    const scopes = {};
    for (const scope of (await this.scopesRequest({ frameId: frame.id })).body.scopes) {
      scopes[scope.name] = await this.listed(scope);
    }
    return scopes;
  }

  /** @param {string} expression */
  async evaluated(expression, level = 0, context = "watch") {
    const [frame] = await this.frames(level, 1);
    return (await this.evaluateRequest({ expression, frameId: frame.id, context })).body;
  }

  /** @param {string} expression */
  async value(expression, level = 0) {
    return (await this.evaluated(expression, level)).result;
  }

  /**
   * The bodies of the events so far.
   * @param {string} name
   */
  events(name) {
    return this.messages.filter((message) => message.event === name).map(({ body }) => body);
  }

  output(category = "stdout") {
    const events = this.events("output").filter((body) => body.category === category);
    return events.map((body) => body.output).join("");
  }
}

/**
 * A session on a saved program, ready for breakpoints.
 * @param {TestContext} t
 * @param {string} name
 * @param {string} text
 * @param {object} [launch]
 */
export function debug(t, name, text, launch) {
  return new Session(t).open(save(t, name, text), launch);
}
