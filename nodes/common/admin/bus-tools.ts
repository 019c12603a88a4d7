import type { Node, NodeAPI } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import type { Job } from "../../../lib/devices/base/job";
import type { Model } from "../../../lib/devices/base/model";
import { createDevice } from "../../../lib/devices/create-device";
import { scan } from "../../../lib/operations/scan";
import { LhError } from "../../../lib/errors";
import { render } from "../../../lib/phrase";
import { BUS_TYPES, type FoundDevice, type TestResult } from "./api";
import { planBus } from "../config/bus-config";
import { runtimeState } from "../config/runtime-state";
import { addressOf, addressRangeOf, modelOf } from "../config/device-config";
import { isRecord } from "../action/message";
import { Properties } from "../properties";
import { Checked } from "../checked";
import { texts } from "./texts";

const MOST_SIMULATED_DEVICES = 255;

/** The editor's Scan button. */
export async function scanDraft(RED: NodeAPI, request: Record<string, unknown>, job: Job): Promise<FoundDevice[]> {
  const range = addressRangeOf(draftProperties(RED, request));
  const devices = Array.isArray(request.devices) ? request.devices : [];
  return withBus(RED, request.bus, devices, (bus) => scan(bus, range, job, { suggestModels: true }));
}

/** The editor's Test connection button. */
export function testDraft(RED: NodeAPI, request: Record<string, unknown>, job: Job): Promise<TestResult> {
  return withBus(RED, request.bus, [request.device], async (bus) => {
    await bus.opened();
    const link = bus.connector.name;
    if (!request.device) return { link };
    const device = draftProperties(RED, request.device);
    const model = modelOf(device);
    const { commands, ping }: Model = model;
    // An axis answers a pump's ping too, but not with a volume.
    const command = commands["get-version"] ?? commands["get-volume"] ?? ping;
    const address = addressOf(device, model, bus);
    const name = render(texts.deviceAt({ model: model.name, address }), job.language);
    // A device's endpoint identifies what answers before it sends anything that means something else to an axis.
    const tested = createDevice(model, { name, address, bus });
    const { endpoint } = tested;
    // It claims no address, or the deployed device there would refuse its messages meanwhile.
    endpoint.station.inUse = undefined;
    try {
      return { link, reading: { command: command.name, value: await endpoint.ask(command, { signal: job.signal }) } };
    } finally {
      await tested.close();
    }
  });
}

/** Uses the flow's own bus where that holds the port, and otherwise opens the port just for this. */
export async function withBus<Result>(
  RED: NodeAPI,
  draft: unknown,
  devices: unknown[],
  use: (bus: Bus) => Promise<Result>,
): Promise<Result> {
  const properties = draftProperties(RED, draft);
  const { type } = properties.read({ type: { type: "choice", options: BUS_TYPES } });
  if (!type) throw new LhError("CONFIG", texts.noBus());
  const plan = planBus(type, properties);
  const port = plan.connector.identity();
  const deployed = [...runtimeState(RED).buses].find(({ bus }) => port !== undefined && bus.port === port);
  if (deployed && deployed.dialect !== plan.dialect) {
    throw new LhError("CONFIG", texts.portHeld({ settings: deployed.dialect }));
  }
  if (deployed) return use(deployed.bus);

  const bus = plan.open();
  try {
    for (const draftDevice of devices.slice(0, MOST_SIMULATED_DEVICES)) {
      // A device that is not filled in yet is not played.
      new Checked(() => {
        const device = draftProperties(RED, draftDevice);
        plan.simulator?.plug(modelOf(device), addressOf(device, modelOf(device), bus));
      });
    }
    return await use(bus);
  } finally {
    await bus.close();
  }
}

/** A deploy would put the environment's values in for `${NAME}`. */
export function draftProperties(RED: NodeAPI, draft: unknown): Properties {
  const saved = isRecord(draft) ? draft : {};
  const node = (typeof saved.id === "string" ? RED.nodes.getNode(saved.id) : undefined) as Node;
  const substitute = (value: unknown): unknown =>
    typeof value === "string" && /^\$\{[^}]+\}$/.test(value)
      ? RED.util.evaluateNodeProperty(value, "env", node, {}) || value
      : value;
  return new Properties(
    RED,
    Object.fromEntries(Object.entries(saved).map(([name, value]) => [name, substitute(value)])),
    node,
  );
}
