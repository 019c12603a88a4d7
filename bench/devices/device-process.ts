import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { PYTHON } from "../../scripts/harness/system";
import { ROOT } from "../../scripts/root";
import type { LineReport, Pacing } from "./paced-line";

export interface DeviceSpec {
  name: string;
  model: string;
  address: number;
  bus?: "serial" | "can";
}

export interface DeviceSetup extends Pacing {
  devices: DeviceSpec[];
}

export interface Ports {
  path: string;
  /** A CAN gateway on loopback, not paced. */
  canPort: number;
}

export interface DeviceOrder {
  /** The name of a device that answers no more. */
  silence?: string;
}

export interface DeviceReport extends LineReport {
  /** How long each move took. */
  plungerMs: number[];
  /** The requests that were answered while no plunger moved. Unlike the polls, they add to a stroke's time. */
  repliesAtRest: number;
}

export interface DeviceProcess extends Ports {
  /** Gives what has happened since the last call. */
  report(order?: DeviceOrder): Promise<DeviceReport>;
  stop(): void;
}

/**
 * Node cannot open a pseudo-terminal, and a relay would add its own delay. So Python opens one and then becomes the
 * device process. The port's end stays open there too, or the master would fail whenever no host has the port.
 */
const WITH_TERMINAL = `
import os, sys, tty
master, port = os.openpty()
tty.setraw(port)
for descriptor in master, port: os.set_inheritable(descriptor, True)
os.execv(sys.argv[1], sys.argv[1:] + [str(master), os.ttyname(port)])
`;

export async function startDevices(setup: DeviceSetup): Promise<DeviceProcess> {
  const serve = [process.execPath, "--require", "tsx/cjs", join(__dirname, "serve.ts"), JSON.stringify(setup)];
  const child = spawn(PYTHON, ["-c", WITH_TERMINAL, ...serve], {
    cwd: ROOT,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    serialization: "advanced",
  });
  const ended = new AbortController();
  child.on("exit", () => ended.abort());

  async function answer<Answer>(): Promise<Answer> {
    try {
      return (await once(child, "message", ended))[0] as Answer;
    } catch (cause) {
      throw new Error("The device process does not run. It needs python3 on Linux or macOS.", { cause });
    }
  }

  return {
    ...(await answer<Ports>()),
    report(order = {}) {
      child.send(order, () => undefined);
      return answer();
    },
    stop: () => void child.kill(),
  };
}
