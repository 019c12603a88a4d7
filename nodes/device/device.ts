import type { NodeAPI } from "node-red";
import { createDevice } from "../../lib/devices/create-device";
import { LhError } from "../../lib/errors";
import { busOf } from "../common/config/bus-node";
import { addressOf, modelOf } from "../common/config/device-config";
import type { Properties } from "../common/properties";
import { hold, onClose, register } from "../common/register";
import { roster, type DeployedDevice, type DeviceNode } from "../common/config/roster";
import { addRoutes } from "../common/admin/routes";

function deploy(properties: Properties, node: DeviceNode): DeployedDevice {
  const model = (node.model = modelOf(properties));
  const { bus, simulator } = busOf(properties);
  const address = addressOf(properties, model, bus);
  const maxTemp =
    model.kind === "pump" ? undefined : properties.number("maxTemp", { min: -100, max: 2000, unit: "°C" });
  const device = createDevice(model, { name: node.label, address, bus, maxTemp });
  const unit = simulator?.plug(model, address);
  device.warned.add((warning) => node.warn(warning));
  onClose(node, async () => {
    await device.close();
    if (unit) simulator?.unplug(unit);
  });
  return { device, simulate: unit && ((event) => simulator?.trigger(unit, event)) };
}

const registerDevice = register("lh-device", (properties) => {
  const node = properties.node as DeviceNode;
  node.label = String(node.name ?? "").trim() || `${String(properties.saved.model)} (${node.id})`;
  hold(node, () => {
    try {
      return deploy(properties, node);
    } catch (error) {
      throw error instanceof LhError ? new LhError(error.code, `${node.label} is not set up: ${error.message}`) : error;
    }
  });
  onClose(node, roster.add(node));
});

export = (RED: NodeAPI): void => {
  addRoutes(RED);
  void registerDevice(RED);
};
