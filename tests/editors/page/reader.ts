// A page that `brewin trace` wrote, opened from the disk in a real browser.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { type Browser, type Locator, type Page, chromium } from "playwright-core";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

function required(variable: string): string {
  const value = process.env[variable];
  assert(value, `${variable} is not set; run these tests with \`cargo xtask test page\``);
  return value;
}

export class Reader {
  constructor(readonly page: Page) {}

  text(selector: string): Promise<string> {
    return this.page.locator(selector).innerText();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Steps forward until the sentence matches. */
  async stepTo(sentence: RegExp): Promise<void> {
    while (!sentence.test(await this.text("#sentence"))) {
      const isAtEnd = await this.page.locator("#forward").getAttribute("aria-disabled");
      assert.equal(isAtEnd, "false", `no sentence matches ${String(sentence)}`);
      await this.press("ArrowRight");
    }
  }

  async line(): Promise<number> {
    return Number(await this.page.locator(".line[aria-current]").getAttribute("data-line"));
  }

  /** A box by its number, or the innermost frame with this title. */
  block(name: string): Locator {
    return name.startsWith("#")
      ? this.page.locator(`.box[data-id="${name}"]`)
      : this.page
          .locator(".frame", { has: this.page.locator(`.head span:text-is("${name}")`) })
          .last();
  }

  slot(block: string, name: string): Locator {
    return this.block(block).locator(`.slot[data-name="${name}"]`);
  }

  async arrow(block: string, name: string): Promise<Locator> {
    const id = await this.slot(block, name).getAttribute("data-id");
    return this.page.locator(`.arrow[data-from="${String(id)}"]`);
  }

  /** What a slot's arrow points at on the screen: `#2`, or `main.x` for a cell. */
  async target(block: string, name: string): Promise<string> {
    const head = (await this.arrow(block, name)).locator(".tip");
    return head.evaluate((tip: SVGPathElement) => {
      const screen = tip.getScreenCTM() ?? undefined;
      const end = DOMPoint.fromPoint(tip.getPointAtLength(0)).matrixTransform(screen);
      const base = tip.getBoundingClientRect();
      const [dx, dy] = [end.x - (base.x + base.width / 2), end.y - (base.y + base.height / 2)];
      const hit = document.elementFromPoint(end.x + 1.5 * dx, end.y + 1.5 * dy);
      const [slot, owner] = [hit?.closest<HTMLElement>(".slot"), hit?.closest(".block")];
      const title = owner?.querySelector(".head > :first-child")?.textContent ?? "nothing";
      return slot && tip.closest(".share") ? `${title}.${slot.dataset.name ?? ""}` : title;
    });
  }

  /** Where each frame and box is on the screen, by id. */
  async places(selector = ".block"): Promise<Map<string, Rect>> {
    const places = await this.page.locator(selector).evaluateAll((blocks) =>
      blocks.map((block): [string, Rect] => {
        const { x, y, width, height } = block.getBoundingClientRect();
        return [block.dataset.id ?? "", { x, y, width, height }];
      }),
    );
    return new Map(places);
  }

  /** What overlaps, is crossed by an arrow, is out of sight or has its text cut. */
  flaws(): Promise<string[]> {
    return this.page.locator("#view").evaluate((view) => {
      const flaws: string[] = [];
      const seen = view.getBoundingClientRect();
      const blocks = [...view.querySelectorAll<HTMLElement>(".block")];
      const rects = blocks.map((it) => ({
        id: it.dataset.id ?? "",
        at: it.getBoundingClientRect(),
      }));
      for (const { id, at } of rects) {
        if (at.right > seen.right || at.bottom > seen.bottom || at.top < seen.top) {
          flaws.push(`${id} is out of sight`);
        }
        for (const { id: other, at: it } of rects.filter((rect) => rect.id < id)) {
          if (
            at.left < it.right &&
            it.left < at.right &&
            at.top < it.bottom &&
            it.top < at.bottom
          ) {
            flaws.push(`${id} overlaps ${other}`);
          }
        }
      }
      for (const shaft of view.querySelectorAll<SVGPathElement>(".shaft")) {
        const screen = shaft.getScreenCTM() ?? undefined;
        // An arrow starts within its cell.
        for (let along = 12; along < shaft.getTotalLength(); along += 8) {
          const { x, y } = DOMPoint.fromPoint(shaft.getPointAtLength(along)).matrixTransform(
            screen,
          );
          const hit = rects.find(
            ({ at }) => at.left < x && x < at.right && at.top < y && y < at.bottom,
          );
          flaws.push(...(hit ? [`an arrow crosses ${hit.id}`] : []));
        }
      }
      for (const text of view.querySelectorAll(".name, :not(.pointer) > .text, .head, .note")) {
        if (text.scrollWidth > text.clientWidth) {
          flaws.push(`"${text.textContent}" is cut`);
        }
      }
      return flaws;
    });
  }
}

type Open = (file: string, text: string, ...flags: string[]) => Promise<Reader>;
export type Declare = (name: string, scenario: (open: Open) => Promise<void>) => void;

/** Returns the function that declares a test. A page that errs or loads anything fails it. */
export function browserSession(): Declare {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "brewin-page-"));
  let browser: Browser | undefined;
  before(async () => {
    browser = await chromium.launch({
      executablePath: required("BREWIN_BROWSER"),
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"],
    });
  });
  after(async () => {
    await browser?.close();
    fs.rmSync(folder, { recursive: true, force: true });
  });
  return (name, scenario) => {
    test(name, async () => {
      assert(browser, "the browser did not start");
      const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
      const troubles: string[] = [];
      const open: Open = async (file, text, ...flags) => {
        const [program, output] = [
          path.join(required("BREWIN_BIN_DIR"), "brewin"),
          path.join(folder, "page.html"),
        ];
        const words = ["trace", "-", `--display-name=${file}`, `--output=${output}`, ...flags];
        const ran = spawnSync(program, words, { input: text, encoding: "utf8" });
        assert.match(ran.stdout, /^wrote/, ran.stderr);
        const [page, address] = [await context.newPage(), pathToFileURL(output).href];
        page.on("pageerror", (error) => troubles.push(error.stack ?? error.message));
        page.on("request", (it) => it.url().startsWith(address) || troubles.push(it.url()));
        await page.goto(address);
        return new Reader(page);
      };
      try {
        await scenario(open);
        assert.deepEqual(troubles, []);
      } finally {
        await context.close();
      }
    });
  };
}
