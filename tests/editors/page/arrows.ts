// Which arrows share a target, judged by where they end on the screen.
import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import type { Declare } from "./reader";

const SHARING = `func bump(ref n, plain) {
  n = n + 1;
  print(total);
}

func main() {
  total = 0;
  animal = @;
  animal.sound = "woof";
  dog = @;
  dog.proto = animal;
  cat = @;
  cat.friend = animal;
  call = lambda() {
    print(dog.sound, total);
  };
  bump(total, cat);
  call();
}
`;

function style(part: Locator, property: string): Promise<string> {
  return part.evaluate((it, name) => getComputedStyle(it).getPropertyValue(name), property);
}

export function arrows(scenario: Declare): void {
  scenario("a ref, a capture and a prototype lead where they should", async (open) => {
    const run = await open("a.br", SHARING);
    await run.stepTo(/a new closure/);
    assert.equal(await run.target("main", "animal"), "#1");
    assert.equal(await run.target("#2", "proto"), "#1");
    assert.equal(await run.target("#3", "friend"), "#1");
    assert.equal(await run.target("#4", "dog"), "main.dog");
    assert.equal(await (await run.arrow("#4", "total")).count(), 0);

    await run.stepTo(/bump was called/);
    assert.equal(await run.target("bump", "n"), "main.total");
    assert.equal(await run.target("bump", "plain"), "#5");
    assert.equal(await run.target("#5", "friend"), "#6");
    assert.match(await run.block("#5").innerText(), /copy of #3/);
    assert.match(await run.block("#6").innerText(), /copy of #1/);

    await run.press("ArrowRight");
    const changed = await run.page.locator(".slot.changed").allInnerTexts();
    assert.deepEqual(
      changed.map((text) => text.replace(/\s/g, "")),
      ["total1", "refn1"],
    );

    await run.stepTo(/call was called/);
    assert.equal(await run.target("call", "dog"), "main.dog");
    assert.equal(await run.target("#4", "dog"), "main.dog");
    assert.equal(await run.target("call", "total"), "#4.total");
    const head = await (
      await run.arrow("call", "dog")
    )
      .locator(".tip")
      .evaluate((tip: SVGPathElement) => tip.getBBox().width);
    assert.equal(Math.round(head * 10), 60, "the head is askew");
    assert.equal(await run.slot("call", "total").locator(".value").innerText(), "0");
    assert.deepEqual(await run.flaws(), []);
  });

  scenario("inheriting, hiding and searching each have a look of their own", async (open) => {
    const run = await open("a.br", SHARING);
    await run.stepTo(/total was found in the caller, main/);
    const [proto, field] = [await run.arrow("#2", "proto"), await run.arrow("#3", "friend")];
    assert.notEqual(await style(proto, "stroke"), await style(field, "stroke"));
    assert.notEqual(await style(proto, "stroke-width"), await style(field, "stroke-width"));

    const way = await run.page.locator("#canvas .lookup .shaft").boundingBox();
    const [from, to] = [
      await run.block("bump").boundingBox(),
      await run.slot("main", "total").boundingBox(),
    ];
    assert(way && from && to);
    assert(Math.abs(way.y - (to.y + to.height / 2)) < 8 && way.y + way.height > from.y);
    const opacity = () => style(run.slot("main", "total").locator(".value"), "opacity");
    assert.equal(await opacity(), "1");

    await run.stepTo(/sound was found in the prototype #1/);
    assert(Number(await opacity()) < 0.6);
    assert.equal(await run.page.locator(".arrow.followed").getAttribute("data-to"), "#1");
    assert.equal(await run.page.locator(".slot.found").getAttribute("data-name"), "sound");
  });

  scenario("two closures point at the one cell that outlived its call", async (open) => {
    const text = `function pair() { var n; mkarr(function() { n = n + 1; }, function() { n; }); }
      var both; both = pair(); 0;`;
    const run = await open("a.minilang", text);
    await run.press("End");
    assert.deepEqual([await run.target("#2", "n"), await run.target("#3", "n")], ["#4.n", "#4.n"]);
  });

  scenario(
    "two variables point at one thunk, until forcing it gives both their value",
    async (open) => {
      const text = "func main() { var a; var b; var c; a = 2; b = a * 3; c = b; print(c); }";
      const run = await open("a.br", text, "--edition=2024", "--dialect=v4");
      await run.stepTo(/c changed/);
      assert.deepEqual(
        [await run.target("main", "b"), await run.target("main", "c")],
        ["#1", "#1"],
      );
      assert.match(await run.block("#1").innerText(), /a \* 3[^]*not forced/);
      await run.press("ArrowRight");
      assert.match(await run.block("#1").innerText(), /being forced/);
      await run.press("ArrowRight");
      assert.deepEqual(await run.page.locator(".slot.changed .value").allInnerTexts(), ["6", "6"]);
      assert.equal(await run.page.locator(".box").count(), 0);
    },
  );

  scenario("two instances point at their class", async (open) => {
    const run = await open("a.spy", "(class A None (set n 1)) (set a (A)) (set b (A))");
    await run.press("End");
    assert.deepEqual(
      [await run.target("#2", "class"), await run.target("#3", "class")],
      ["#1", "#1"],
    );
    assert.equal(await run.page.locator("#canvas .arrow.inherit").count(), 2);
  });
}
