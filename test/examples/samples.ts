import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { NodeRedProcess } from "../../scripts/harness/node-red-process";
import { ROOT } from "../../scripts/root";

export const DASHBOARD = "@flowfuse/node-red-dashboard";
export const EXAMPLES = join(ROOT, "examples");

/** As Import → Examples lists them. */
export function sampleNames(folder = EXAMPLES): string[] {
  return readdirSync(folder)
    .map((file) => file.replace(/\.json$/, ""))
    .sort();
}

export const SAMPLE_NAMES = sampleNames();

export function readSample(name: string, folder = EXAMPLES) {
  return JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
}

export function nodeOf(flow, type: string, name: string) {
  const found = flow.filter((node) => node.type === type && node.name === name);
  assert.equal(found.length, 1, `one ${type} node named "${name}"`);
  return found[0];
}

/** A Function node that turns each write or stroke on the wire into a text such as "aspirate 100". */
const DESCRIBE_ACTS = `
  const { direction, command, value = "" } = msg.payload;
  if (direction !== "tx" || /^(get-|identify)/.test(command ?? "identify")) return null;
  return { payload: (command + " " + (typeof value === "object" ? JSON.stringify(value) : value)).trim() };
`;

/**
 * Adds what a test needs to see and leaves the sample's own nodes as they are: a trace of each bus, and for dashboard
 * widgets an Inject and a Debug node of the same name, in the place of a browser.
 */
export function instrument(flow) {
  const z = flow.find(({ type }) => type === "tab").id;
  const add = (id: string, type: string, more: object) => ({ id, type, z, x: 0, y: 0, wires: [], ...more });
  const debug = (id: string, name: string, complete: string) => add(id, "debug", { name, complete, active: true });

  const buses = flow.filter(({ type }) => type.endsWith("-bus"));
  const traces = buses.map(({ id, type }) =>
    add(`${id}-trace`, "lh-trace", { [type === "lh-can-bus" ? "canBus" : "serialBus"]: id, wires: [[`${z}-acts`]] }),
  );
  const acts = add(`${z}-acts`, "function", {
    func: DESCRIBE_ACTS,
    wires: [[`${z}-sent`]],
  });

  const widgets = flow.filter(({ type, wires, name }) => type.startsWith("ui-") && wires && name);
  const standIns = widgets.flatMap(({ id, name, wires }) => [
    add(`${id}-press`, "inject", { name, props: [], wires }),
    debug(`${id}-shown`, name, "true"),
  ]);
  const tap = (id: string) => (widgets.some((widget) => widget.id === id) ? [id, `${id}-shown`] : [id]);
  const tapped = flow.map((node) =>
    node.wires ? { ...node, wires: node.wires.map((port) => port.flatMap(tap)) } : node,
  );
  return [...tapped, ...traces, acts, debug(`${z}-sent`, "sent", "payload"), ...standIns];
}

/** Works a deployed sample as its user does: by the names on its Inject and Debug nodes. */
export function operate(red: NodeRedProcess, flow) {
  const taken = new Map<string, number>();
  const shown = (name: string) => red.debug(nodeOf(flow, "debug", name).id);
  const done = (commands: RegExp): string[] => shown("sent").filter((text) => commands.test(text.split(" ")[0]));
  return {
    url: red.url,
    shown,
    /** The writes and strokes that went onto the wire, of those commands that match. */
    done,
    strokes: () => done(/^(home|aspirate|dispense|mix|.*-air-gap)$/),
    press: (name: string, msg?: object) => red.inject(nodeOf(flow, "inject", name).id, msg),
    /** The Debug node's first message that has not been taken yet. */
    async next(name: string) {
      const index = taken.get(name) ?? 0;
      taken.set(name, index + 1);
      await red.waitFor(`message ${index + 1} of "${name}"`, () => shown(name).length > index, 60_000);
      return shown(name)[index];
    },
    waitFor: (what: string, check: () => unknown) => red.waitFor(what, check, 60_000),
  };
}

export type Sample = ReturnType<typeof operate>;
