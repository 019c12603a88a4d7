import assert from "node:assert/strict";
import { nodeOf, readSample } from "../examples/samples";
import { EDITOR_STACKS, useEditor } from "../support/editor";

describe("the request node's form", function () {
  this.timeout(300_000);
  const start = useEditor(EDITOR_STACKS[0]);

  it("keeps each wire with its action when rows are removed and added", async () => {
    const flows = readSample("12 Dosing over HTTP");
    const { id, wires } = nodeOf(flows, "lh-request", "");
    const { editor, errors } = await start({ flows });
    assert.deepEqual(await editor.invalid(), {});
    const before = await editor.flow();
    await editor.open(id);
    await editor.save();
    assert.deepEqual(await editor.flow(), before);

    await editor.open(id);
    const list = editor.row("actions");
    await list.getByRole("button", { name: "Remove row" }).first().click();
    for (const name of ["stop", "prime"]) {
      await list.getByRole("button", { name: "Add row" }).click();
      await list.getByLabel("Action").last().fill(name);
    }
    await editor.save();
    const saved = (await editor.flow())[id];
    assert.deepEqual(saved.actions, [{ name: "dose", field: "volume" }, { name: "stop" }, { name: "prime" }]);
    assert.deepEqual([saved.outputs, saved.wires], [3, [wires[1], [], []]]);
    assert.deepEqual(errors, []);
  });
});
