import { readWord } from "../../../lib/input/quantity";
import type { Capability } from "../../../lib/devices/base/model";
import { PROPERTIES as DEVICE } from "../../device/properties";
import { type BusType, type CommandInfo, type ModelInfo, ROUTES } from "../admin/api";
import { ask } from "./admin";
import type { Values } from "./spec";
import { asText, textOr } from "./values";

let models: ModelInfo[] = [];

/** Empty until the runtime has answered. What depends on a model passes until then. */
export function knownModels(): ModelInfo[] {
  return models;
}

export async function loadModels(): Promise<void> {
  models = await ask<ModelInfo[]>(ROUTES.models);
}

export function configNode(id: unknown): EditorNode | undefined {
  return (typeof id === "string" && RED.nodes.node(id)) || undefined;
}

/** The config nodes of these types that would run after a deploy, apart from `self`. */
export function otherConfigs(self: Values, ...types: string[]): EditorNode[] {
  const found: EditorNode[] = [];
  RED.nodes.eachConfig((config) => {
    if (types.includes(config.type) && config.id !== self.id && runs(config)) found.push(config);
  });
  return found;
}

export function runs({ d, z }: Values): boolean {
  return !d && !RED.nodes.workspace(asText(z))?.disabled;
}

export function modelOf(device: Values | undefined): ModelInfo | undefined {
  return models.find(({ model }) => model.toLowerCase() === readWord(device?.model));
}

/** The model of the device that an action node names. */
export function deviceModel(node: Values): ModelInfo | undefined {
  return modelOf(configNode(node.device));
}

/** True only where the node's device is known, and known not to have the capability. */
export function deviceLacks(node: Values, capability: Capability): boolean {
  return deviceModel(node)?.capabilities.includes(capability) === false;
}

export function addressOf(device: Values): string {
  return textOr(device.address, DEVICE.address.default);
}

export function busOf(node: Values | undefined): EditorNode | undefined {
  return configNode(node?.serialBus) ?? configNode(node?.canBus);
}

/** What a node's device can do on its wire; without a device, what each model can. A name may come up repeatedly. */
export function commandsFor(node: Values): CommandInfo[] {
  const model = deviceModel(node);
  const wire = busOf(configNode(node.device))?.type as BusType | undefined;
  const commands = (model ? [model] : models).flatMap(({ commands }) => commands);
  return commands.filter(({ buses }) => !wire || buses.includes(wire));
}
