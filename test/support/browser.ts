import { type Browser, chromium, type Page } from "playwright-core";
import { findTool } from "../../scripts/harness/system";
import { needs } from "./tools";

const PATIENCE_MS = 60_000;

/** On a slow machine, Node-RED 5 shows its first tip before it has built the box for it. */
const NODE_RED_TIP_RACE = /^TypeError: .*\(reading 'html'\)\n.*\/red\/red\.min\.js.*$/;

export interface PageOptions {
  language?: "en-US" | "zh-CN";
  /** Of the editors, only Node-RED 5 has a dark theme. */
  theme?: "light" | "dark";
  viewport?: { width: number; height: number };
}

export interface WatchedPage {
  page: Page;
  /** Console errors and uncaught exceptions so far, and faults in a node's definition, which the editor only logs. */
  errors: string[];
}

function launchBrowser(executablePath: string): Promise<Browser> {
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"], timeout: PATIENCE_MS });
}

async function openPage(browser: Browser, url: string, options: PageOptions = {}): Promise<WatchedPage> {
  const page = await browser.newPage({
    locale: options.language ?? "en-US",
    colorScheme: options.theme ?? "light",
    viewport: options.viewport ?? { width: 1400, height: 1000 },
  });
  page.setDefaultTimeout(PATIENCE_MS);
  const errors: string[] = [];
  page.on("pageerror", ({ stack }) => NODE_RED_TIP_RACE.test(String(stack)) || errors.push(String(stack)));
  page.on("console", (message) => {
    const isCaughtFault = /^(onedit\w+|registerType|Definition error|Validation error|Unknown type|TypeError)/.test(
      message.text(),
    );
    if (message.type() === "error" || isCaughtFault) errors.push(`${message.text()} (${message.location().url})`);
  });
  // tsx names functions through a helper, which the functions given to `evaluate` take with them.
  await page.addInitScript("window.__name = (target) => target");
  await page.addInitScript('try { localStorage.setItem("view-dark-theme", "auto") } catch {}');
  await page.goto(url);
  return { page, errors };
}

/** Call it inside `describe`. It gives a function that opens pages, which are closed after each test. */
export function useBrowser(): (url: string, options?: PageOptions) => Promise<WatchedPage> {
  let browser: Browser | undefined;
  before(async function () {
    const path = process.env.CHROMIUM ?? findTool("chromium") ?? findTool("chromium-browser");
    needs(this, "chromium", path !== undefined);
    browser = await launchBrowser(path as string);
  });
  afterEach(() => Promise.all(browser?.contexts().map((context) => context.close()) ?? []));
  after(() => browser?.close());
  return (url, options) => openPage(browser as Browser, url, options);
}

/** Resolves when the editor shows the flows. */
export async function editorReady(page: Page): Promise<void> {
  await page.locator("#red-ui-workspace-tabs li").first().waitFor();
  await page.locator("#red-ui-loading-progress").waitFor({ state: "hidden" });
}
