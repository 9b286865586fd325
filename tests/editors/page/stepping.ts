// Moving through a run, and the words beside the picture.
import assert from "node:assert/strict";
import type { Declare } from "./reader";

const LOOP = `func twice(n) {
  result = n * 2;
  return result;
}

func main() {
  i = 0;
  while (i < 2) {
    print(twice(i));
    i = i + 1;
  }
  print(1 / 0);
}
`;

export function stepping(scenario: Declare): void {
  scenario("the keys go forward, back, over and out", async (open) => {
    const run = await open("a.br", LOOP);
    const moves: [key: string, line: number][] = [
      ["ArrowLeft", 7],
      ["ArrowRight", 8],
      ["ArrowRight", 9],
      ["o", 10],
      ["Shift+O", 9],
      ["ArrowRight", 2],
      ["ArrowRight", 3],
      ["Shift+U", 9],
      ["ArrowRight", 2],
      ["u", 10],
      ["ArrowLeft", 4],
      ["End", 12],
      ["Home", 7],
    ];
    for (const [key, line] of moves) {
      await run.press(key);
      assert.equal(await run.line(), line, key);
    }
    await run.page.getByRole("button", { name: "Forward" }).click();
    assert.equal(await run.text("#position"), "Step 2 of 16");
    await run.page.getByRole("slider").fill("6");
    assert.equal(await run.text("#output"), "0\n");
    await run.press("ArrowLeft");
    assert.deepEqual(
      [await run.text("#position"), await run.text("#output")],
      ["Step 6 of 16", ""],
    );
  });

  scenario("a line leads to its next execution, by the mouse or the keys", async (open) => {
    const run = await open("a.br", LOOP);
    for (const step of [4, 10, 4]) {
      await run.page.locator('.line[data-line="2"]').click();
      assert.equal(await run.text("#position"), `Step ${step} of 16`);
    }
    await run.press("End", "l", "ArrowUp", "Shift+Enter");
    assert.deepEqual([await run.line(), await run.text("#position")], [10, "Step 13 of 16"]);
    await run.page.waitForURL(/#step=13$/);
    await run.page.reload();
    assert.equal(await run.text("#position"), "Step 13 of 16");
  });

  scenario(
    "a failing run ends on its error, and a long one says where it stopped",
    async (open) => {
      const failing = await open("a.br", LOOP);
      await failing.press("End");
      assert.match(await failing.text("#story.error"), /line 12\s+ErrorType.FAULT_ERROR: division/);
      assert.equal(await failing.text(".line.failed"), "  print(1 / 0);");

      const endless = await open(
        "a.br",
        "func f(n) {\n f(n + 1); }\nfunc main() { f(1); }",
        "--max-steps=300",
      );
      await endless.press("End");
      assert.equal(await endless.text("#position"), "Step 300 of 300+");
      assert.match(await endless.text("#ending"), /Stopped after 300 steps, at line 2/);
      assert.equal(await endless.text(".frame.folded"), "288 more calls");
    },
  );

  scenario("the program's strings stay text", async (open) => {
    const markup = "</script><!--<img src=x>/*SCRIPT*/ `#1` $& &lt;";
    const run = await open("<i>.br", `func main() {\n  s = "${markup}";\n  print(s);\n}\n`);
    await run.press("ArrowRight", "ArrowRight");
    assert.equal(await run.text("#output"), `${markup}\n`);
    assert.equal(await run.text('.line[data-line="2"]'), `  s = "${markup}";`);
    assert.equal(await run.slot("main", "s").locator(".value").innerText(), `"${markup}"`);
    assert.equal(await run.text("#sentence"), `${markup} was printed; main ends.`);
    assert.equal(await run.text("#file"), "<i>.br");
    assert.equal(await run.page.locator("img, h1 i").count(), 0);
  });

  scenario("the keys reach what does not fit", async (open) => {
    const long = "a string that is longer than any cell";
    const text = `func down(a, b, c) { down(a, b, c); }
      func main() { s = "${long}"; f = lambda() { print(); }; down(1, 2, 3); }`;
    const run = await open("a.br", text, "--max-steps=40");
    await run.press("End", "v");
    const listed = await run.page.locator("#value-list li").allInnerTexts();
    assert.deepEqual(listed, [`main · s: "${long}"`, "#1 · Also captured, but never used: s"]);
    await run.press("Escape");
    const isOutOfSight = async () => (await run.flaws()).some((flaw) => flaw.includes("sight"));
    assert(await isOutOfSight());
    await run.press("f");
    assert(!(await isOutOfSight()));
  });

  scenario("it is light or dark as the system is, until a key switches it", async (open) => {
    const run = await open("a.br", LOOP);
    const paper = () => run.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await paper(), "rgb(255, 255, 255)");
    await run.page.emulateMedia({ colorScheme: "dark" });
    assert.equal(await paper(), "rgb(26, 29, 35)");
    await run.press("t");
    assert.equal(await paper(), "rgb(255, 255, 255)");
  });
}
