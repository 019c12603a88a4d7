import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { bench, bus, loadFlow, node, unloadFlow } from "../support/flow";

describe("what the editor shows", () => {
  afterEach(unloadFlow);
  const unnamed = [
    bus(),
    { id: "4739409baba47651", type: "lh-device", model: "ESM1000UL", address: 3, serialBus: "bus" },
  ];
  const aspirate = { ...node("aspirate"), device: "4739409baba47651" };

  it("names a device that has no name as the editor does, while lh.device stays what msg.device takes", async () => {
    const flow = await loadFlow([...unnamed, aspirate]);
    const { lh } = await flow.fails("NOT_HOMED", "aspirate", { payload: 5 }, /^Error: ESM1000UL #3: it is not homed/);
    assert.equal(lh.device, "ESM1000UL (4739409baba47651)");
  });

  it("logs an error that no Catch node takes as text, which the Debug sidebar does not fold", async () => {
    const { helper } = await loadFlow(unnamed);
    await helper.setFlows([{ id: "tab", type: "tab" }, ...unnamed, { ...aspirate, z: "tab", x: 0, y: 0 }], "full");
    helper.getNode("aspirate").receive({ payload: 5 });
    const [{ msg }] = await until("the log", () =>
      helper.log().args.find(([entry]) => entry.type === "lh-aspirate" && entry.level === 20),
    );
    assert.match(msg, /^ESM1000UL #3: it is not homed\..* \[NOT_HOMED\]$/);
  });

  it("gives an error in Chinese when Node-RED's lang is, with the same code", async () => {
    const flow = await loadFlow([...bench(), node("aspirate", "pump")], { lang: "zh-CN" });
    await flow.fails("NOT_HOMED", "aspirate", { payload: 5 }, /pump：.*回零/);
  });

  it("shows a watch's reading of several parts", async () => {
    const { helper } = await loadFlow([...bench(), node("watch", "pump", { command: "get-volume" })]);
    const texts = () => helper.getNode("watch").status.args.map(([{ text }]) => text);
    await until(
      () => texts().join(),
      () => texts().includes("held 0, free 1000"),
    );
  });
});
