// A student's own interpreter, which crashes on a subtraction: its tests and a hunt.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { suite } from "node:test";
import { writeFiles } from "./codeServer";
import { clickTestButton, testRow } from "./scenarios/testing";
import { session } from "./session";

const BUGGY = fs.readFileSync(new URL("../interpreterv1.py", import.meta.url), "utf8");

function printing(expression: string, result: number): string {
  return `func main() {\n  print(${expression});\n}\n/*\n*OUT*\n${result}\n*OUT*\n*/\n`;
}

suite("VS Code with a student's interpreter", () => {
  const scenario = session({
    "interpreterv1.py": BUGGY,
    "v1/tests/adds.br": printing("1 + 2", 3),
    "v1/tests/subtracts.br": printing("3 - 1", 2),
    "v2/tests/multiplies.br": printing("2 * 3", 6),
    ".vscode/settings.json": JSON.stringify({ "brewin.hunt.budget": 3 }),
  });

  scenario("the lens runs the tests of its project", async (code) => {
    await code.openFile("interpreterv1.py");
    await code.clickLens("Run tests");
    await testRow(code, "subtracts.br (Failed)").waitFor();
    await testRow(code, "adds.br (Passed)").waitFor();
    await code.see(".test-output-peek-tree", "On interpreterv1.py");
    // It crashes, and yet the click shows the program and not the Python.
    await testRow(code, "subtracts.br (Failed)").click();
    await code.see(".tab.active", "subtracts.br");
    await testRow(code, "v2 (Not yet run)").waitFor();
  });

  scenario("a hunt's finding goes green when the bug is mended", async (code, server) => {
    await code.openFile("interpreterv1.py");
    await code.clickLens("Hunt for bugs");
    await code.see(code.notifications, /1 finding in interpreterv1\.py, besides \d+ disputed/);
    await testRow(code, "Findings in interpreterv1.py (Failed)").waitFor();
    await testRow(code, "Disputed (may be no bugs) (Skipped)").waitFor();
    await code.see(".test-output-peek-tree", "Hunt in interpreterv1.py");
    await code.see(".tab.active", ".br");
    await code.screenshot("a finding");
    await testRow(code, "findings").waitFor({ state: "hidden" });

    const mended = BUGGY.replace("left + right}", 'left + right, "-": left - right}');
    writeFiles(server.workspace, { "interpreterv1.py": mended });
    await clickTestButton(code, "Findings in interpreterv1.py", "Run Test");
    await testRow(code, "Findings in interpreterv1.py (Passed)").waitFor();

    const findings = path.join(server.workspace, "findings");
    assert(fs.existsSync(path.join(findings, "v1")));
    fs.rmSync(findings, { recursive: true });
    await testRow(code, "Findings in interpreterv1.py").waitFor({ state: "detached" });
  });

  scenario("a hunt that cannot start says why", async (code, server) => {
    writeFiles(server.workspace, { "interpreterv1.py": `import brewparse\n${BUGGY}` });
    await code.openFile("interpreterv1.py");
    await code.command("Brewin: Hunt for Bugs in My Interpreter");
    await code.see(code.notifications, "imports `brewparse`");
  });
});
