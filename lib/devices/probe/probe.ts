import { LhError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import { Heater } from "../base/heater";
import type { IdentityCheck } from "../base/identity";
import type { StoredSetting } from "../../commands/stored-setting";
import type { PROBE_MODEL } from "./commands";
import { probeIdentity } from "./identity";
import { texts } from "./texts";

/** The probe board: a needle heater with sensors for pressure, the liquid's surface and collisions. */
export class Probe extends Heater<typeof PROBE_MODEL> {
  protected readonly output = { set: this.commands["set-heater"], get: this.commands["get-heater"], on: true };
  /** Awaited before the clog alarm is cleared for a stroke. */
  beforeArming?: () => Promise<unknown> | undefined;
  /** Counts those clearings, so that a stroke can tell whether another has wiped its alarm. */
  readonly armings = { begun: 0, ended: 0 };

  /** Switches clog detection on, and clears the alarm. */
  async armClogAlarm(options: SendOptions): Promise<void> {
    this.armings.begun++;
    try {
      await this.beforeArming?.();
      await this.endpoint.send(this.commands["set-clog-detection"], true, options);
      await this.endpoint.ask(this.commands["clear-clog"], options);
    } finally {
      this.armings.ended++;
    }
  }

  async measure(options: SendOptions): Promise<number> {
    const celsius = await this.endpoint.ask(this.commands["get-temperature"], options);
    if ((await this.endpoint.ask(this.commands["get-heater-status"], options)) !== "sensor-fault") return celsius;
    throw new LhError("SENSOR_FAULT", texts.sensorFault());
  }

  /** The clog alarm. A board that has restarted gives none either, so `ok` counts only while detection is still on. */
  async readClogEvidence(options: SendOptions): Promise<"ok" | "aspirate-clog" | "dispense-clog" | "unwatched"> {
    const alarm = await this.endpoint.ask(this.commands["get-clog-status"], options);
    if (alarm !== "ok") return alarm;
    return (await this.endpoint.ask(this.commands["get-clog-detection"], options)) ? "ok" : "unwatched";
  }

  override get storedSettings(): StoredSetting[] {
    const get = this.commands["get-level-output-inverted"];
    const set = this.commands["set-level-output"];
    const toValue = (inverted: unknown): unknown => ({ inverted });
    return [...super.storedSettings, { name: "level-output-inverted", schema: { type: "boolean" }, get, set, toValue }];
  }

  protected override identityCheck(): IdentityCheck {
    return probeIdentity;
  }

  protected override async readState(options: SendOptions): Promise<object> {
    const { endpoint, commands } = this;
    return {
      ...(await super.readState(options)),
      level: await endpoint.ask(commands["get-level"], options),
      pressure: await endpoint.ask(commands["get-pressure"], options),
      clog: await endpoint.ask(commands["get-clog-status"], options),
    };
  }
}
