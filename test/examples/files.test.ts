import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json";
import { ROOT } from "../../scripts/root";
import { readSample, SAMPLE_NAMES } from "./samples";

const samples = SAMPLE_NAMES.map((name) => ({ name, flow: readSample(name) }));
const nodes = samples.flatMap(({ flow }) => flow);

function repeated(values: string[]): string[] {
  return values.filter((value, index) => values.indexOf(value) !== index);
}

describe("the sample files", () => {
  it("together show every node", () => {
    const shown = new Set(nodes.map(({ type }) => type));
    const missing = Object.keys(manifest["node-red"].nodes).filter((type) => !shown.has(type));
    assert.deepEqual(missing, []);
  });

  it("share no id, config node name or HTTP path", () => {
    assert.deepEqual(repeated(nodes.map(({ id }) => id)), []);
    const configs = nodes.filter(({ type, wires }) => type.startsWith("lh-") && !wires);
    assert.deepEqual(repeated(configs.map(({ name }) => name)), []);
    assert.deepEqual(repeated(nodes.filter(({ type }) => type === "http in").map(({ url }) => url)), []);
  });

  it("each refer only to their own nodes", () => {
    for (const { name, flow } of samples) {
      const ids = new Set(flow.map(({ id }) => id));
      const strangers = JSON.stringify(flow)
        .match(/(?<=")[0-9a-f]{16}(?=")/g)
        .filter((id) => !ids.has(id));
      assert.deepEqual(strangers, [], name);
    }
  });

  it("touch no hardware as imported, and inject nothing on deploy", () => {
    const links = nodes.filter(({ type }) => type.endsWith("-bus")).map(({ link }) => link);
    assert.deepEqual([...new Set(links)], ["simulated"]);
    const unasked = nodes.filter(({ type, once, repeat, crontab }) => type === "inject" && (once || repeat || crontab));
    assert.deepEqual(unasked, []);
  });

  it("reach a simulate node only from a button of its own, and go nowhere from it", () => {
    for (const { id, wires } of nodes.filter(({ type }) => type === "lh-simulate")) {
      const feeders = nodes.filter((node) => node.wires?.flat().includes(id));
      const inPath = feeders.filter(
        (node) => !/^(inject|ui-template)$/.test(node.type) || node.wires.flat().length > 1,
      );
      assert.deepEqual([...inPath, ...wires.flat()], []);
    }
  });

  it("keep the dashboard within 45 nodes", () => {
    assert.ok(readSample("15 Dashboard").filter(({ wires }) => wires).length <= 45);
  });

  it("need no Function node", () => {
    assert.ok(nodes.every(({ type }) => type !== "function"));
  });

  it("are all listed in the docs", () => {
    const page = readFileSync(join(ROOT, "docs/samples.md"), "utf8");
    const missing = SAMPLE_NAMES.filter((name) => !page.includes(name));
    assert.deepEqual(missing, []);
  });
});
