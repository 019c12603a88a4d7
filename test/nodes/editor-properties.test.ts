import assert from "node:assert/strict";
import { SIMULATED_EVENTS } from "../../lib/sim/events";
import { template } from "../../nodes/common/editor/template";
import { type NodeSource, nodeSources } from "../../scripts/build-editor";
import { filesUnder, read } from "../../scripts/build-output";

/** `properties.whole("cycles", {…}) ?? 3` and the like. */
const READ = /properties\.(\w+)(?:<.*>)?\("(\w+)"(?:, (\[[^\]]*\])|[^()]*)\)(?: \?\? ([\d_.]+)\b)?/g;

function readsIn(file: string) {
  return [...read(file).matchAll(READ)]
    .filter(([, , name]) => !["id", "type"].includes(name))
    .map(([, method, name, options, fallback]) => ({
      name,
      options: options && (JSON.parse(options) as string[]),
      fallback: method === "flag" ? false : fallback && Number(fallback.replaceAll("_", "")),
    }));
}

function offers({ spec }: NodeSource, { name, options, fallback }: ReturnType<typeof readsIn>[number]): boolean {
  const field = spec.fields.find(({ properties }) => name in properties);
  if (!field) return false;
  const listed = [...field.markup(name).matchAll(/<option value="([^"]*)"/g)].map((match) => match[1]);
  if (options) return listed.join() === options.join();
  return fallback === undefined || field.properties[name].value === fallback;
}

// A deploy drops each property that the editor does not declare.
describe("the editor's properties", () => {
  const nodes = nodeSources();

  it("are those that each node's runtime reads, with the same defaults and options", () => {
    const reads = nodes.flatMap((node) =>
      readsIn(`nodes/${node.name}/${node.name}.ts`).map((property) => ({ node, property })),
    );
    assert.ok(reads.length > 20);
    const lacking = reads.filter(({ node, property }) => !offers(node, property));
    assert.deepEqual(
      lacking.map(({ node, property }) => [node.type, property]),
      [],
    );
  });

  it("include those that the shared runtime reads", () => {
    const reads = filesUnder("nodes/common")
      .filter((file) => /^nodes\/common\/[\w-]+\.ts$/.test(file))
      .flatMap(readsIn);
    assert.ok(reads.length > 10);
    assert.deepEqual(
      reads.filter((property) => !nodes.some((node) => offers(node, property))),
      [],
    );
  });

  it("offer every simulated event", () => {
    const form = template(nodes.find(({ name }) => name === "simulate").spec);
    assert.deepEqual(
      SIMULATED_EVENTS.filter((event) => !form.includes(`value="${event}"`)),
      [],
    );
  });
});
