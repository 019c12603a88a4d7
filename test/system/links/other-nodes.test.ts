import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../../scripts/harness/system";
import { DEFAULT_STACK, nodeBinary, STACKS } from "../../../scripts/harness/toolchains";
import { ROOT } from "../../../scripts/root";
import { needsTool } from "../../support/tools";

describe("the serial link's tests", () => {
  for (const { node } of STACKS.filter(({ node }) => node !== DEFAULT_STACK.node)) {
    it(`pass on Node ${node}`, async function () {
      needsTool(this, "socat");
      this.timeout(600_000);
      const args = ["node_modules/mocha/bin/mocha.js", "--forbid-pending", join(__dirname, "serial.test.ts")];
      assert.match(await run(await nodeBinary(node), args, { cwd: ROOT }), /[1-9]\d* passing/);
    });
  }
});
