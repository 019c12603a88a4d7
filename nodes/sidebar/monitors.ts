import type { Bus } from "../../lib/bus/bus";
import type { Device } from "../../lib/devices/base/device";
import type { RuntimeState } from "../common/config/runtime-state";
import { DeviceMonitor } from "./device-monitor";

/** How long after an editor has asked it counts as still looking. */
const WATCHED_MS = 1500;

/** The monitors of all deployed devices. It has no timer, so nothing is polled unless an editor asks. */
export class Monitors {
  private readonly byDevice = new WeakMap<Device, DeviceMonitor>();
  private askedAt = -Infinity;

  constructor(private readonly state: RuntimeState) {
    // From the deploy on, so that the last curve is there when an editor first looks.
    state.lifecycle.started.add(() => void this.all());
  }

  of(device: Device): DeviceMonitor {
    const known = this.byDevice.get(device);
    if (known) return known;
    const monitor = new DeviceMonitor(device);
    this.byDevice.set(device, monitor);
    // In a long run, the moment between two strokes is the only one for the other devices.
    monitor.strokeEnded.add(() => {
      if (performance.now() - this.askedAt < WATCHED_MS) void this.pollDue(monitor);
    });
    return monitor;
  }

  /** An editor is looking. Resolves when the readings that were due have ended. */
  refresh(): Promise<unknown> {
    this.askedAt = performance.now();
    return this.pollDue();
  }

  private pollDue(except?: DeviceMonitor): Promise<unknown> {
    const all = this.all();
    const busesWhere = (test: (monitor: DeviceMonitor) => boolean): Set<Bus> =>
      new Set(all.filter(test).map(({ device }) => device.bus));
    const inStroke = busesWhere(({ stroke }) => stroke !== undefined);
    const withPumpWork = busesWhere(({ expectsStroke }) => expectsStroke);
    const mayPoll = ({ device: { bus, answering } }: DeviceMonitor): boolean =>
      // A device that may be silent would hold the line for whole timeouts.
      !inStroke.has(bus) && (answering === "answers" || !withPumpWork.has(bus));
    const due = all.filter((monitor) => monitor !== except && monitor.isDue && mayPoll(monitor));
    return Promise.all(due.map((monitor) => monitor.poll()));
  }

  private all(): DeviceMonitor[] {
    if (this.state.lifecycle.phase !== "running") return [];
    return this.state.devices.all().flatMap((node) => {
      const device = node.current().value?.device;
      return device && !node.hasYielded() ? [this.of(device)] : [];
    });
  }
}
