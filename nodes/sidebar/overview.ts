import { settleWithin, systemClock } from "../../lib/clock";
import { Pump } from "../../lib/devices/pump/pump";
import type { Language } from "../../lib/phrase";
import type { Reader } from "../common/action/flow-error";
import type { OpenBus } from "../common/config/bus-config";
import type { DeployedDevice, DeviceNode } from "../common/config/device-directory";
import type { RuntimeState } from "../common/config/runtime-state";
import type { BusView, Detail, DeviceView, Overview, OverviewRequest, Point } from "./api";
import { failureOf } from "./failure";
import type { Monitors } from "./monitors";
import { RecentFrames } from "./recent-frames";
import { runView } from "./run-view";

/** Enough for a sound device to answer. A slower one's reading is in the next overview. */
const WAIT_FOR_READINGS_MS = 100;
const MOST_WAITING_LISTED = 5;
const MOST_CURVE_POINTS = 600;

const secondsSince = (epochMs: number): number => Math.round((Date.now() - epochMs) / 1000);

function busView({ nodeId, bus }: OpenBus, reader: Reader): BusView {
  const { state } = bus;
  return {
    id: nodeId,
    name: bus.name === nodeId ? undefined : bus.name,
    port: bus.connector.name,
    link: bus.simulated ? "simulated" : state.is,
    problem: "error" in state ? failureOf(state.error, reader).message : undefined,
  };
}

/** Makes what the sidebar shows of the deployed buses and devices. */
export class Overviews {
  private readonly frames = new RecentFrames();

  constructor(
    private readonly state: RuntimeState,
    private readonly monitors: Monitors,
  ) {}

  async get({ device, view }: OverviewRequest, language: Language): Promise<Overview> {
    await settleWithin(systemClock, WAIT_FOR_READINGS_MS, this.monitors.refresh());
    const { buses, devices } = this.state;
    const reader = { language, devices };
    const chosen = devices.all().find(({ id }) => id === device);
    const deployed = chosen?.current().value;
    return {
      buses: [...buses].map((open) => busView(open, reader)),
      devices: devices.all().map((node) => this.deviceView(node, reader)),
      detail: chosen && deployed && this.detail(chosen.id, deployed, view),
    };
  }

  private deviceView(node: DeviceNode, reader: Reader): DeviceView {
    const { value, error } = node.current();
    const known = { id: node.id, title: node.title, model: node.model?.name, simulated: node.isSimulated };
    if (!value) return { ...known, answering: "unknown", problem: failureOf(error, reader) };
    const { device } = value;
    const monitor = this.monitors.of(device);
    const { state: link } = device.bus;
    const problem = "error" in link ? link.error : monitor.error;
    const reading = problem ? undefined : monitor.reading;
    return {
      ...known,
      bus: [...this.state.buses].find(({ bus }) => bus === device.bus)?.nodeId,
      address: device.address,
      answering: link.is === "open" ? device.answering : "unknown",
      state: reading?.state,
      ageMs: reading && Math.round(monitor.now - reading.at),
      stroke: monitor.stroke,
      problem: problem ? failureOf(problem, reader) : undefined,
    };
  }

  private detail(id: string, { device, dosing }: DeployedDevice, view: string | undefined): Detail {
    const { curve, temperaturePlot } = this.monitors.of(device);
    const { waiting = [], reservation = undefined } = device instanceof Pump ? device : {};
    const report = view === "worklist" ? dosing?.runs.report : undefined;
    const every = Math.ceil((curve?.ms.length ?? 1) / MOST_CURVE_POINTS);
    return {
      device: id,
      temperatures: temperaturePlot,
      curve: curve?.ms.map((ms, at): Point => [ms, curve.pressure[at] ?? 0]).filter((_, at) => at % every === 0),
      waiting: waiting
        .slice(0, MOST_WAITING_LISTED)
        .map(({ command, since }) => ({ command, seconds: secondsSince(since) })),
      waitingCount: waiting.length,
      reservation: reservation && {
        holder: reservation.holder,
        since: reservation.since,
        seconds: secondsSince(reservation.since),
      },
      run: report && runView(report),
      recordCount: view === "history" ? this.state.storage.journal.recordCount : undefined,
      frames: view === "frames" ? this.frames.of(device.bus) : undefined,
    };
  }
}
