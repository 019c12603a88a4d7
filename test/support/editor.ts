import type { Locator, Page } from "playwright-core";
import { type NodeRedOptions, startNodeRed } from "../../scripts/harness/node-red-process";
import { until } from "../../scripts/harness/system";
import { type Stack, STACKS } from "../../scripts/harness/toolchains";
import { editorReady, type PageOptions, useBrowser } from "./browser";
import { cleanupAfterEach } from "./tools";

/** One stack for each Node-RED: the version of Node makes no difference in the browser. */
export const EDITOR_STACKS = STACKS.filter((stack, at) => STACKS.findIndex((s) => s.nodeRed === stack.nodeRed) === at);

export const TAB = { id: "tab", type: "tab", label: "Test" };

export const BENCH = [
  { id: "bus", type: "lh-serial-bus", link: "simulated" },
  { id: "pump", type: "lh-device", name: "Pump", model: "ESM250UL", serialBus: "bus" },
  { id: "probe", type: "lh-device", name: "Probe", model: "SKtemp", address: 2, serialBus: "bus" },
  { id: "board", type: "lh-device", name: "Board", model: "pid-board", address: 3, serialBus: "bus" },
];

/** Lays flow nodes out on the tab. A node's id is its type unless it has one. */
export function placed(nodes: { type: string; [property: string]: unknown }[]) {
  return nodes.map((node, at) => ({
    id: node.type,
    z: TAB.id,
    x: 160 + 240 * Math.floor(at / 14),
    y: 40 + 50 * (at % 14),
    wires: [],
    ...node,
  }));
}

/** The editor as a user works it. */
export class Editor {
  constructor(readonly page: Page) {}

  /** Resolves when the flows are shown and judged against the models' tables. */
  async ready(): Promise<void> {
    await editorReady(this.page);
    await this.page.waitForFunction(() => $.active === 0);
    await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  }

  row(field: string): Locator {
    return this.page.locator(`.lh-row[data-field="${field}"]`);
  }

  /** Where the user types or chooses. */
  input(field: string): Locator {
    return this.row(field).locator("input:visible, select:visible").first();
  }

  options(field: string): Promise<string[]> {
    return this.input(field)
      .locator("option")
      .evaluateAll((options) => options.map((option) => String(option.textContent).replace(/[\u202a-\u202c]/g, "")));
  }

  problem(field: string): Promise<string> {
    return this.row(field).locator(".lh-problem").innerText();
  }

  async type(field: string, text: string): Promise<void> {
    await this.input(field).fill(text);
    await this.input(field).blur();
  }

  async chooseType(field: string, type: string): Promise<void> {
    await this.row(field).locator(".red-ui-typedInput-type-select").click();
    await this.page.locator(`.red-ui-typedInput-options:visible a[value="${type}"]`).click();
  }

  /** Gives the id of the new node, which must be the first of its type. */
  async dragFromPalette(type: string, y: number): Promise<string> {
    const { page } = this;
    const chart = await page.locator("#red-ui-workspace-chart").boundingBox();
    await page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`).hover();
    await page.mouse.down();
    await page.mouse.move(chart.x + 350, chart.y + y, { steps: 5 });
    await page.mouse.up();
    const added = async () => Object.values(await this.flow()).find((node) => node.type === type)?.id;
    return until(`the ${type} node`, added);
  }

  async showMoreOptions(): Promise<void> {
    await this.page.locator(".lh-more:not([open]) > summary").click();
  }

  async open(id: string): Promise<void> {
    await this.page.evaluate((id) => {
      const node = RED.nodes.node(id);
      return node._def.category === "config" ? RED.editor.editConfig("", node.type, id) : RED.editor.edit(node);
    }, id);
    await this.formShown("name");
  }

  /** Resolves when the form with this field has slid into place. */
  async formShown(field: string): Promise<void> {
    await this.row(field).waitFor();
    await this.page.waitForFunction(() => $(".red-ui-tray").length === 1 && $(".red-ui-tray")[0].style.right === "0px");
    await this.row(field).hover();
  }

  /** Presses Done, Add or Update. `back` is a field of the form that lies beneath. */
  async save(back?: string): Promise<void> {
    await this.page.locator("#node-dialog-ok, #node-config-dialog-ok").click();
    await (back ? this.formShown(back) : this.closed());
  }

  async cancel(): Promise<void> {
    await this.page.locator("#node-dialog-cancel, #node-config-dialog-cancel").click();
    await this.closed();
  }

  async delete(): Promise<void> {
    await this.page.locator(".red-ui-tray-toolbar").getByRole("button", { name: "Delete" }).click();
    await this.closed();
  }

  /** Every node as a deploy would send it, by id. */
  flow() {
    return this.page.evaluate(() =>
      Object.fromEntries(JSON.parse(JSON.stringify(RED.nodes.createCompleteNodeSet())).map((node) => [node.id, node])),
    );
  }

  /** The reasons why nodes are marked, by id. */
  invalid(): Promise<Record<string, string[]>> {
    return this.page.evaluate(() => {
      const marked = {};
      const note = (node) => void (node.valid === false && (marked[node.id] = node.validationErrors));
      RED.nodes.eachConfig(note);
      RED.nodes.eachNode(note);
      return marked;
    });
  }

  node(id: string): Locator {
    return this.page.locator(`g.red-ui-flow-node-group[id="${id}"]`);
  }

  private async closed(): Promise<void> {
    await this.page.locator(".red-ui-tray").waitFor({ state: "detached" });
    await this.page.waitForFunction(() => RED.editor.getEditStack().length === 0);
  }
}

/** Call it inside `describe`. It gives a function that starts a Node-RED and opens its editor, for one test. */
export function useEditor(stack: Stack) {
  const open = useBrowser();
  const later = cleanupAfterEach();
  return async (options: NodeRedOptions, pageOptions?: PageOptions) => {
    const red = await startNodeRed({ stack, ...options });
    later(() => red.stop());
    const { page, errors } = await open(red.url, pageOptions);
    const editor = new Editor(page);
    await editor.ready();
    return { red, page, editor, errors };
  };
}
