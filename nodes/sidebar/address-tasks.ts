import type { Bus } from "../../lib/bus/bus";
import { createDevice } from "../../lib/devices/create-device";
import { LhError } from "../../lib/errors";
import { changeAddress, type ChangedAddress } from "../../lib/operations/change-address";
import { findDevice } from "../../lib/operations/find-device";
import { recordWrites } from "../../lib/operations/journalling/entries";
import { isRecord } from "../common/action/message";
import { draftProperties, scanDraft, withBus } from "../common/admin/bus-tools";
import { planBus } from "../common/config/bus-config";
import { addressOf, modelOf } from "../common/config/device-config";
import { USUAL_BAUD_RATES } from "./baud-rates";
import type { Actions, SearchResult } from "./api";
import { onAnyDevice, type DeviceContext, type TaskContext, type TaskTable } from "./task-context";
import { texts } from "./texts";

const FACTORY_ADDRESS = { from: 1, to: 1 };

function devicesOn({ state }: TaskContext, bus: Bus): DeviceContext["device"][] {
  return state.devices.all().flatMap((node) => {
    const device = node.current().value?.device;
    return device?.bus === bus ? [device] : [];
  });
}

/** Looks at other addresses and for other models, and then at other baud rates. It only reads. */
async function find(context: DeviceContext): Promise<SearchResult> {
  const { device, job } = context;
  const { bus, model, address } = device;
  const others = devicesOn(context, bus).filter((other) => other !== device);
  const configured = others.map((other) => ({ address: other.address, kind: other.model.kind }));
  const { answers, atAddress, elsewhere } = await findDevice(bus, { model, address, configured }, job);
  const candidates = answers ? [] : [...elsewhere, ...atAddress];
  const draft = context.request.bus;
  const hasBaudRate = isRecord(draft) && draft.type === "lh-serial-bus" && (draft.link || "serial") === "serial";
  if (answers || candidates.length > 0 || !hasBaudRate) return { answers, candidates };
  // The bus gives up its port meanwhile, which must not cut off a device that works.
  if (!others.some((other) => other.answering === "answers" || other.load > 0))
    return { answers, candidates: await findAtOtherBaudRates(context, draft) };
  job.warn(texts.lineInUse());
  return { answers, candidates };
}

async function findAtOtherBaudRates(
  { RED, state, device: { bus, model, address }, job }: DeviceContext,
  draft: Record<string, unknown>,
): Promise<SearchResult["candidates"]> {
  const own = [...state.buses].find((open) => open.bus === bus);
  for (const baudRate of USUAL_BAUD_RATES) {
    const plan = planBus("lh-serial-bus", draftProperties(RED, { ...draft, baudRate }));
    if (!own || plan.connector.name !== bus.connector.name) {
      job.warn(texts.otherPort());
      break;
    }
    if (plan.dialect === own.dialect) continue;
    job.signal.throwIfAborted();
    state.lentBuses.add(own.nodeId);
    const trial = plan.open();
    try {
      const { atAddress, elsewhere } = await findDevice(trial, { model, address, range: FACTORY_ADDRESS }, job);
      const found = [...elsewhere, ...atAddress];
      if (found.length > 0) return found.map((each) => ({ ...each, baudRate }));
    } finally {
      state.lentBuses.delete(own.nodeId);
      await trial.close();
    }
  }
  return [];
}

/** Moves a device that a scan has found, before it has a device node. */
function separate(context: TaskContext): Promise<ChangedAddress> {
  const { RED, state, request, job } = context;
  const draft = draftProperties(RED, request.found);
  const model = modelOf(draft);
  return withBus(RED, request.bus, [], async (bus) => {
    const address = addressOf(draft, model, bus);
    const owner = devicesOn(context, bus).find((device) => device.address === address);
    if (owner) throw new LhError("CONFIG", texts.addressInUse({ device: owner.name }));
    const device = createDevice(model, { name: `${model.name} #${address}`, address, bus });
    recordWrites(device, state.storage.journal);
    try {
      return await changeAddress(device, { to: request.value, updatesNode: true }, job);
    } finally {
      await device.close();
    }
  });
}

export const ADDRESS_TASKS: TaskTable<Pick<Actions, "address" | "find" | "scan" | "separate">> = {
  address: onAnyDevice(({ device, request, job }) =>
    changeAddress(device, { from: request.from, to: request.value, updatesNode: true }, job),
  ),
  find: onAnyDevice(find),
  scan: ({ RED, request, job }) => scanDraft(RED, request, job),
  separate,
};
