import type { NodeAPI } from "node-red";
import { createDevice } from "../../lib/devices/create-device";
import type { Probe } from "../../lib/devices/probe/probe";
import { LhError, textOfError } from "../../lib/errors";
import { isBlank } from "../../lib/input/quantity";
import { JournalMemory } from "../../lib/operations/journalling/journal-memory";
import { attachJournal } from "../../lib/operations/journalling/journalled-device";
import { render, type Text } from "../../lib/phrase";
import { PROBE, requireDevice } from "../common/action/device-types";
import { addRoutes } from "../common/admin/routes";
import { Checked } from "../common/checked";
import { busReference, type BusNode } from "../common/config/bus-node";
import { addressOf, modelOf, placeOf } from "../common/config/device-config";
import type { DeployedDevice, DeviceNode } from "../common/config/device-directory";
import type { Reference } from "../common/config/reference";
import { texts } from "../common/config/texts";
import { onClose, register, type Setup } from "../common/register";
import { PROPERTIES } from "./properties";

function deploy(
  { properties, state }: Setup,
  node: DeviceNode,
  reference: Checked<Reference<BusNode>>,
): DeployedDevice {
  const model = (node.model = modelOf(properties));
  const open = reference.get().get().current().get();
  const { bus, simulator } = open;
  node.isSimulated = simulator !== undefined;
  const address = addressOf(properties, model, bus);
  const values = properties.read(PROPERTIES);
  const { capabilities } = model;
  const { journal } = state.storage;
  const place = placeOf(open, model, address);
  const device = createDevice(model, {
    name: node.label,
    id: node.id,
    address,
    bus,
    maxTemp: capabilities.includes("target") ? values.maxTemp : undefined,
    travelTolerance: capabilities.includes("strokes") ? values.travelTolerance : undefined,
    memory: new JournalMemory(journal, place),
    inUse: () => node.isInUse(),
  });
  device.warned.add((warning) => node.logWarning(warning));
  const findProbe = (name: string): Probe | undefined =>
    new Checked(() => requireDevice(PROBE, state.devices.named(name))).value;
  const dosing = attachJournal(device, journal, { place, findProbe });
  if (!simulator) return { device, dosing };
  const unit = simulator.plug(model, address);
  return {
    device,
    dosing,
    simulated: {
      plug: () => void simulator.plug(model, address),
      unplug: () => simulator.unplug(unit),
      trigger: (event) => simulator.trigger(unit, event),
    },
  };
}

async function switchOff({ state }: Setup, node: DeviceNode): Promise<void> {
  const device = node.label;
  try {
    await node.current().get().device.stop(false);
    node.log(texts.offAtShutdown({ device }).in(state.language));
  } catch (error) {
    node.error(texts.notOffAtShutdown({ device, cause: textOfError(error) }).in(state.language));
  }
}

const registerDevice = register("lh-device", (setup) => {
  const { properties, state } = setup;
  const { configNodes, lifecycle } = state;
  const reference = new Checked(() => busReference(setup));
  let busNode = reference.value?.find();
  let deployed: Checked<DeployedDevice>;
  let offAtShutdown = false;
  const name = String(setup.node.name ?? "").trim();
  const { model, address } = properties.saved;
  let switchingOff: Promise<void> | undefined;

  const node: DeviceNode = Object.assign(setup.node, {
    label: name || `${String(model)} (${setup.node.id})`,
    title: name || `${String(model)} #${isBlank(address) ? PROPERTIES.address.default : String(address)}`,
    isSimulated: false,
    isInUse: () => configNodes.isInUse(node.id),
    hasYielded() {
      const open = reference.value?.find()?.current().value;
      return (open !== undefined && state.hasYieldedPort(open)) || node.current().value?.device.hasYielded === true;
    },
    logWarning: (text: Text) => node.warn(state.devices.asInEditor(render(text, state.language))),
    /** Inside a subflow, this node can outlive its bus. It then moves to the bus that took the old one's place. */
    current() {
      const latest = reference.value?.find();
      if (latest === busNode || lifecycle.phase === "stopping") return deployed;
      busNode = latest;
      void close();
      return (deployed = open());
    },
  });

  function open(): Checked<DeployedDevice> {
    return new Checked(() => {
      try {
        offAtShutdown = properties.read(PROPERTIES).offAtShutdown;
        return deploy(setup, node, reference);
      } catch (cause) {
        const text = texts.notSetUp({ device: node.label, cause: textOfError(cause) });
        node.logWarning(text);
        throw new LhError(cause instanceof LhError ? cause.code : "CONFIG", text, { cause });
      }
    });
  }

  async function close(): Promise<void> {
    const { device, simulated } = deployed.value ?? {};
    await Promise.all([switchingOff, device?.close(lifecycle.interruption())]);
    simulated?.unplug();
  }

  deployed = open();
  configNodes.add(node);
  onClose(node, state.devices.add(node));
  onClose(node, close);
  onClose(
    node,
    lifecycle.switchOffForShutdown.add(() => {
      if (offAtShutdown && node.model?.capabilities.includes("target") && !node.hasYielded())
        switchingOff = switchOff(setup, node);
      // Before its bus closes it, so that what is refused from here on blames the shutdown.
      void deployed.value?.device.close(lifecycle.interruption());
    }),
  );
});

export = (RED: NodeAPI): void => {
  addRoutes(RED);
  void registerDevice(RED);
};
