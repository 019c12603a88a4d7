import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../scripts/harness/system";
import { nodeEnvironment } from "../scripts/harness/toolchains";
import { ROOT } from "../scripts/root";
import { driven } from "./flows";

const VERSIONS = { "node-red-node-serialport": "2.0.3", "node-red-contrib-modbus": "5.60.2" };
/** node-red-contrib-modbus depends on a fork of modbus-serial that is not on npm. */
const MODBUS_SERIAL = "modbus-serial@8.0.25";

export type RivalName = keyof typeof VERSIONS;

export interface Rival {
  package: RivalName;
  flow(path: string, baudRate: number): object[];
}

export function describeRival(name: RivalName): string {
  const override = name === "node-red-contrib-modbus" ? `, with ${MODBUS_SERIAL} in place of its own fork` : "";
  return `${name} ${VERSIONS[name]}${override}`;
}

/** Gives the package's folder. */
export async function installRival(name: RivalName, nodeMajor: number): Promise<string> {
  const cwd = join(ROOT, ".cache", `${name}-${VERSIONS[name]}`);
  // npm writes this last.
  if (!existsSync(join(cwd, "package-lock.json"))) {
    console.error(`Installing ${describeRival(name)}`);
    const overrides = { "@openp4nr/modbus-serial": `npm:${MODBUS_SERIAL}` };
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ dependencies: { [name]: VERSIONS[name] }, overrides }));
    await run("npm", ["install", "--no-audit", "--no-fund"], { cwd, env: await nodeEnvironment(nodeMajor) });
  }
  return join(cwd, "node_modules", name);
}

/** It is given the request ready-made, and neither checks nor decodes the reply. */
export const serialRequest: Rival = {
  package: "node-red-node-serialport",
  flow: (serialport, serialbaud) => [
    { id: "port", type: "serial-port", serialport, serialbaud, out: "char", newline: "\\n", bin: "false" },
    ...driven([[{ type: "serial request", serial: "port" }]]),
  ],
};

/** Without a `commandDelay` its queue is off, which is its fastest. */
export function modbusGetter(unit: number, register: number, commandDelay?: number): Rival {
  const client = {
    id: "client",
    type: "modbus-client",
    clienttype: "serial",
    serialType: "RTU-BUFFERD",
    serialDatabits: 8,
    serialStopbits: 1,
    serialParity: "none",
    serialConnectionDelay: 100,
    unit_id: unit,
    bufferCommands: commandDelay !== undefined,
    commandDelay,
    parallelUnitIdsAllowed: false,
  };
  const getter = { server: client.id, unitid: unit, dataType: "HoldingRegister", adr: register, quantity: 1 };
  return {
    package: "node-red-contrib-modbus",
    flow: (serialPort, serialBaudrate) => [
      { ...client, serialPort, serialBaudrate },
      ...driven([[{ type: "modbus-getter", ...getter }]]),
    ],
  };
}
