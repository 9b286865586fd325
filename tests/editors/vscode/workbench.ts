// The VS Code window, used as a person would use it. Every wait is for a condition.
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { type Browser, type Locator, type Page, chromium } from "playwright-core";
import { required } from "./codeServer";

/** Only a failing test waits this long. */
const PATIENCE = 1000 * Number(process.env.BREWIN_PATIENCE ?? 90);

/** Repeats `attempt` until it stops throwing. */
export async function eventually(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(100);
    }
  }
}

/** For one attempt inside `eventually`. */
export const BRIEFLY = { timeout: 3000 };

export class Workbench {
  private constructor(
    private readonly browser: Browser,
    readonly page: Page,
  ) {}

  static async open(address: URL): Promise<Workbench> {
    const browser = await chromium.launch({
      executablePath: required("BREWIN_BROWSER"),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, locale: "en-US" });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(address.href);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return new Workbench(browser, page);
  }

  close(): Promise<void> {
    return this.browser.close();
  }

  /** The active editor. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  get lines(): Locator {
    return this.editor.locator(".view-lines").first();
  }

  get terminal(): Locator {
    return this.page.locator(".terminal-wrapper.active .xterm-rows");
  }

  get notifications(): Locator {
    return this.page.locator(".notifications-toasts");
  }

  get statusBar(): Locator {
    return this.page.locator(".statusbar");
  }

  async see(place: string | Locator, text: string | RegExp): Promise<void> {
    const locator = typeof place === "string" ? this.page.locator(place) : place;
    await locator.filter({ hasText: text, visible: true }).first().waitFor();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key.replace(/^Mod/, "ControlOrMeta"));
    }
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** VS Code may drop its suggestions when keys come faster than a hand's, so this asks again. */
  async seeSuggestion(text: string): Promise<void> {
    const row = this.page.locator(".suggest-widget .monaco-list-row.focused");
    await eventually(async () => {
      try {
        await row.filter({ hasText: text, visible: true }).waitFor(BRIEFLY);
      } catch (error) {
        await this.press("Escape", "Control+Space");
        throw error;
      }
    });
  }

  /** Clicks an entry of the list that is open. */
  async pick(label: string, options = {}): Promise<void> {
    const hasText = new RegExp(`^\\s*${label.replace(/[^\w\s]/g, "\\$&")}$`);
    await this.page.locator(".quick-input-list .label-name", { hasText }).first().click(options);
  }

  private async quickInput(text: string): Promise<void> {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(text, BRIEFLY);
  }

  /** The list is not refreshed while it is open, so an entry that comes late needs a new try. */
  private choose(text: string, label: string): Promise<void> {
    return eventually(async () => {
      await this.quickInput(text);
      await this.pick(label, { timeout: 10_000 }).catch(async (error: unknown) => {
        await this.press("Escape");
        throw error;
      });
    });
  }

  command(title: string): Promise<void> {
    return this.choose(`>${title}`, title);
  }

  async openFile(name: string): Promise<void> {
    await this.choose(name, path.basename(name));
    await this.see(".editor-group-container.active .tab.active", path.basename(name));
    await this.editor.and(this.page.locator(".focused")).waitFor();
  }

  async newFile(language: string): Promise<void> {
    await this.command("File: New Untitled Text File");
    await this.see(".tab.active", "Untitled");
    await this.statusBar.getByText("Plain Text").click();
    await this.page.locator(".quick-input-box input").fill(language);
    await this.pick(language);
    await this.see(this.statusBar, language);
    await this.editor.and(this.page.locator(".focused")).waitFor();
  }

  async goTo(line: number, column: number): Promise<void> {
    await eventually(async () => {
      await this.quickInput(`:${line}:${column}`);
      await this.page.locator(".quick-input-list").getByText(`Go to line ${line}`).click(BRIEFLY);
    });
    await this.seeCursor(line, column);
  }

  seeCursor(line: number, column: number): Promise<void> {
    return this.see(this.statusBar, new RegExp(`Ln ${line}, Col ${column}(?!\\d)`));
  }

  async clickLens(title: string): Promise<void> {
    await this.editor.locator(".codelens-decoration a", { hasText: title }).click();
  }

  /** Closes every editor without saving, so that the next test starts afresh. */
  async tidy(): Promise<void> {
    await this.press("Escape", "Shift+F5");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
      await this.command("View: Revert and Close Editor");
      await tabs.nth(count - 1).waitFor({ state: "detached" });
    }
  }

  async screenshot(name: string): Promise<void> {
    const file = `${name.replace(/\W+/g, "-")}.png`;
    await this.page.screenshot({ path: path.join(required("BREWIN_SCREENSHOTS"), file) });
  }
}
