import type { Details } from "../../lib/details";
import { render } from "../../lib/phrase";
import { Status } from "../common/action/status";
import { Checked } from "../common/checked";
import type { OpenBus } from "../common/config/bus-config";
import { busReference } from "../common/config/bus-node";
import { afterEachDeploy, onClose, register } from "../common/register";

export = register("lh-trace", (setup) => {
  const { node, state } = setup;
  const status = new Status(setup);
  const reference = new Checked(() => busReference(setup));
  let unsubscribe: (() => void) | undefined;

  function listenTo({ bus, simulator }: OpenBus): () => void {
    return bus.traced.add((entry) => {
      const now = new Date();
      // A copy, sent once the bus has finished its step: a flow must not change a value or call back into it.
      const payload = { time: now.getTime(), ...entry, value: structuredClone(entry.value) };
      const lh: Details = { time: now.toISOString(), ...(simulator && { simulated: true }) };
      queueMicrotask(() => node.send({ payload, lh }));
    });
  }

  function followBus(): Checked<OpenBus> {
    const open = new Checked(() => reference.get().get().current().get());
    unsubscribe?.();
    unsubscribe = open.value && listenTo(open.value);
    return open;
  }

  followBus();
  afterEachDeploy(setup, () => {
    const open = followBus();
    if (open.error) node.warn(render(open.error, state.language));
    status.showConfig(new Checked(() => open.get().bus));
  });
  onClose(node, () => {
    unsubscribe?.();
    status.close();
  });
});
