import type { Bus } from "../../../lib/bus/bus";
import { MAX_ADDRESS, wireOf } from "../../../lib/devices/base/model";
import { MODELS, type KnownModel } from "../../../lib/devices/registry";
import type { AddressRange } from "../../../lib/operations/scan";
import { LhError } from "../../../lib/errors";
import { PROPERTIES as DEVICE } from "../../device/properties";
import { PROPERTIES as SCAN } from "../../scan/properties";
import type { Properties } from "../properties";
import type { OpenBus } from "./bus-config";
import { texts } from "./texts";

export function modelOf(properties: Properties): KnownModel {
  const names = MODELS.map(({ name }) => name);
  const { model: name } = properties.read({ model: { type: "choice", options: names } });
  const model = MODELS.find((known) => known.name === name);
  // No default: the wrong pump would get the wrong limits.
  if (!model) throw new LhError("CONFIG", texts.noModel({ names }));
  return model;
}

export function addressOf(properties: Properties, model: KnownModel, bus: Bus): number {
  const max = MAX_ADDRESS[wireOf(model, bus.kind) ?? "can"];
  return properties.read({ address: { ...DEVICE.address, max } }).address;
}

export function addressRangeOf(properties: Properties): AddressRange {
  const { from } = properties.read({ from: SCAN.from });
  const { to } = properties.read({ to: { ...SCAN.to, min: from, default: Math.max(SCAN.to.default, from) } });
  return { from, to };
}

/**
 * Names one physical device in the journal, whatever nodes describe it. A simulated device never has the place of a
 * real one. The port is as it was typed, because what a link such as `by-id` points to changes with each restart.
 */
export function placeOf({ bus, simulator, nodeId }: OpenBus, model: KnownModel, address: number): string {
  const line = simulator ? `simulated:${nodeId}` : bus.connector.name;
  const wire = wireOf(model, bus.kind);
  return `${line}|${wire}${wire === "can" ? model.canType : ""}|${address}`;
}
