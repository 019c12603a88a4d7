import type { Page } from "playwright-core";
import { placed, TAB } from "./editor";

/** The sidebar as a user works it. It counts the clicks. */
export class Sidebar {
  clicks = 0;
  readonly root;

  constructor(readonly page: Page) {
    this.root = page.locator(".lh-sb");
  }

  async click(locator): Promise<void> {
    this.clicks++;
    await locator.click();
  }

  async show(): Promise<void> {
    await this.page.evaluate(() => RED.sidebar.show("liquid-handling"));
  }

  /** Opens the tab with the mouse. */
  async open(): Promise<void> {
    const icon = this.page.locator(":is(a, button):has(> i.fa-flask):not(.lh-sb *):visible");
    if ((await icon.count()) === 0) await this.click(this.page.locator("#red-ui-sidebar .red-ui-tab-link-button-menu"));
    await this.click(icon.first());
  }

  button(name: string) {
    return this.root.locator("button:visible").filter({ has: this.page.getByText(name, { exact: true }) });
  }

  press(name: string): Promise<void> {
    return this.click(this.button(name));
  }

  tab(name: string): Promise<void> {
    return this.click(this.root.getByRole("tab", { name }));
  }

  choose(device: string): Promise<void> {
    return this.click(this.root.locator(".lh-sb-device", { hasText: device }));
  }

  async type(label: string, text: string): Promise<void> {
    const input = this.root.getByLabel(label).filter({ visible: true });
    await this.click(input);
    await input.fill(text);
  }

  async shows(text: string | RegExp): Promise<void> {
    await this.root
      .getByText(text)
      .filter({ visible: true })
      .first()
      .waitFor({ timeout: 30_000 })
      .catch(async (cause) => {
        throw new Error(`The sidebar lacks ${text}. It shows:\n${await this.root.innerText()}`, { cause });
      });
  }
}

/** A worklist node whose hand-offs are each answered after a delay. The Inject node "start" sends it its list. */
export function worklistFlow(rows: object[], delayMs: number, device = "pump") {
  const payload = { props: [{ p: "payload" }], payload: JSON.stringify(rows), payloadType: "json" };
  return [
    TAB,
    ...placed([
      { id: "start", type: "inject", ...payload, wires: [["lh-worklist"]] },
      { type: "lh-worklist", device, handOff: true, wires: [["debug"], ["delay"], []] },
      { type: "delay", pauseType: "delay", timeout: delayMs, timeoutUnits: "milliseconds", wires: [["lh-continue"]] },
      { type: "lh-continue" },
      { type: "debug", active: true, tosidebar: true, complete: "payload" },
    ]),
  ];
}
