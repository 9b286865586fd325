// How the extension finds its programs, in a workspace that is not trusted.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { suite } from "node:test";
import { session } from "./session";

suite("VS Code in restricted mode", () => {
  const scenario = session(
    {
      "sum.br": "func main() {\n  print(6 * 7);\n}\n/*\n*OUT*\n42\n*OUT*\n*/\n",
      "interpreterv4.py": "class Interpreter:\n    pass\n",
      ".vscode/settings.json": JSON.stringify({ "brewin.server.path": "/from/the/workspace" }),
    },
    false,
  );

  scenario("the workspace cannot choose the program", async (code) => {
    await code.see(code.statusBar, "Restricted Mode");
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
  });

  scenario("the student's interpreter is not offered", async (code) => {
    await code.command("Testing: Focus on Test Explorer View");
    await code.page.locator(".test-explorer").getByText("sum.br").click({ button: "right" });
    const entries = code.page.getByRole("menuitem");
    await code.see(entries, "Run Test");
    assert.equal(await entries.filter({ hasText: "Execute Using Profile" }).count(), 0);
  });

  scenario("its lens and its commands ask for trust", async (code) => {
    await code.openFile("interpreterv4.py");
    await code.see(code.editor.locator(".codelens-decoration"), /^Trust\sthis\sfolder/);
    await code.command("Brewin: Hunt for Bugs in My Interpreter");
    await code.see(code.notifications, "trust the workspace first");
  });

  scenario("without its own programs it says what to do, then uses PATH", async (code, server) => {
    const elsewhere = path.join(server.home, "elsewhere");
    fs.renameSync(server.bundled, elsewhere);
    await code.command("Brewin: Restart Server");
    await code.see(code.notifications, /neither in the extension nor on PATH.*brewin.server.path/);

    fs.symlinkSync(elsewhere, path.join(server.home, "on-path"));
    await code.command("Brewin: Restart Server");
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
  });

  scenario("it finds what pip or pipx installed, but not this workspace's", async (code, server) => {
    fs.unlinkSync(path.join(server.home, "on-path"));
    for (const prefix of [path.join(server.workspace, ".venv"), path.join(server.home, ".local")]) {
      fs.mkdirSync(prefix, { recursive: true });
      fs.symlinkSync(path.join(server.home, "elsewhere"), path.join(prefix, "bin"));
    }
    await code.command("Brewin: Restart Server");
    await code.command("Brewin: Show Server Log");
    await code.see(".output-view", /Starting\s\S*\.local\/bin\/brewin-ls/);
  });

  scenario("the user's setting chooses the program", async (code, server) => {
    server.configure({ "brewin.server.path": "~/nowhere" });
    await code.see(code.notifications, `There is no ${server.home}/nowhere/brewin-ls`);
    server.configure({ "brewin.server.path": "~/elsewhere/brewin-ls" });
    await code.command("Brewin: Show Server Log");
    await code.see(".output-view", /Starting\s\S*elsewhere\/brewin-ls/);
  });
});
