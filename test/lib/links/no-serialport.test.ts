import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** In a process of its own, where no native binary has been loaded yet. */
const PROGRAM = `
  process.dlopen = () => { throw new Error("invalid ELF header\\nRequire stack"); };
  for (const file of require("node:fs").readdirSync("lib/links")) require("./lib/links/" + file);
  const { serialConnector } = require("./lib/links/serial");
  const { slcanConnector } = require("./lib/links/can-adapters");
  const options = { path: "COM250", baudRate: 9600, parity: "none", stopBits: 1, bitrate: 1e6 };
  const faultOf = (connect) => connect(options).open({}).catch(({ hint, message }) => hint + ": " + message);
  Promise.all([faultOf(serialConnector), faultOf(slcanConnector), require("./lib/links/ports").listPorts()])
    .then((results) => console.log(JSON.stringify(results)));
`;

describe("a serialport binary that does not load", () => {
  it("fails only the links that need it, with the remedy", function () {
    this.timeout(60_000);
    const cwd = join(__dirname, "../../..");
    const output = execFileSync(process.execPath, ["--require", "tsx/cjs", "-e", PROGRAM], { cwd, encoding: "utf8" });
    const [serial, slcan, ports] = JSON.parse(output);
    for (const fault of [serial, slcan])
      assert.match(fault, /^install serialport: .*\(invalid ELF header\).*npm rebuild/);
    assert.ok(Array.isArray(ports));
  });
});
