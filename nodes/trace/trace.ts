import { busOf } from "../common/config/bus-node";
import { onClose, Prepared, register } from "../common/register";
import { Status } from "../common/action/status";

export = register("lh-trace", (properties) => {
  const { node } = properties;
  const status = new Status(node);
  const { value: bus, error } = new Prepared(() => busOf(properties).bus);
  onClose(node, () => status.close());
  if (!bus) {
    node.warn(error?.message);
    return status.failure(error);
  }
  status.follow(bus);
  onClose(
    node,
    bus.traced.add((entry) => {
      // A copy, sent once the bus has finished its step: a flow must not change a value or call back into it.
      const payload = { time: Date.now(), ...entry, value: structuredClone(entry.value) };
      queueMicrotask(() => node.send({ payload }));
    }),
  );
});
