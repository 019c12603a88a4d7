import type { NodeRedProcess } from "../scripts/harness/node-red-process";
import type { DeviceProcess, DeviceReport } from "./devices/device-process";
import type { Plan, Result } from "./driver/loop";
import type { Routes } from "./driver/node";
import { DRIVER } from "./flows";

export type Measurement = Result & DeviceReport;

/** Whether a payload, as text, is right. */
export type Check = (payload: string) => boolean;

const READY = { tries: 20, patienceMs: 500 };

/** One Node-RED and the devices that it talks to. */
export class Rig {
  /** Of every paced reply that was measured. */
  readonly lateMs: number[][] = [];

  constructor(
    readonly label: string,
    readonly red: NodeRedProcess,
    readonly devices: DeviceProcess,
  ) {}

  async call<Name extends keyof Routes>(
    name: Name,
    ...[body]: Parameters<Routes[Name]>
  ): Promise<Awaited<ReturnType<Routes[Name]>>> {
    const response = await fetch(`${this.red.url}/bench/${name}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body ?? {}),
    });
    if (!response.ok) throw this.failure(await response.text());
    return ((await response.json()) as { value: Awaited<ReturnType<Routes[Name]>> }).value;
  }

  /** Fails unless every message came back right. */
  async measure(plan: Plan, isRight: Check, driver = DRIVER): Promise<Measurement> {
    await this.devices.report();
    const result = await this.call("drive", { driver, plan });
    const report = await this.devices.report();
    const [error] = Object.keys(result.errors);
    const wrong = Object.keys(result.payloads).find((payload) => !isRight(payload));
    if (error !== undefined) throw this.failure(error);
    if (wrong !== undefined) throw this.failure(`the payload ${JSON.stringify(wrong)} is wrong.`);
    this.lateMs.push(report.lateMs);
    return { ...result, ...report };
  }

  /** Repeats a read until it comes back: some nodes drop messages until their port is open. */
  async ready(messages: Plan["messages"], isRight: Check): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return void (await this.measure({ messages, count: 1, patienceMs: READY.patienceMs }, isRight));
      } catch (error) {
        if (tries === READY.tries) throw error;
      }
    }
  }

  failure(text: string): Error {
    return new Error(`${this.label}: ${text}`, { cause: this.red.log() });
  }
}
