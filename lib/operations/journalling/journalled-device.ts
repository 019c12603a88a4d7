import type { Device } from "../../devices/base/device";
import { Probe } from "../../devices/probe/probe";
import { Pump } from "../../devices/pump/pump";
import type { Journal } from "../../journal/journal";
import { Runs } from "../transfers/runs";
import { followPump } from "../transfers/stored-run";
import { guardClogEvidence } from "./clog-evidence";
import { recordWrites } from "./entries";
import { PumpJournal } from "./pump-journal";

/** A pump's strokes in the journal, and its runs. */
export interface Dosing {
  log: PumpJournal;
  runs: Runs;
}

export interface Whereabouts {
  /** Names the physical device: its port, wire and address. A simulated one never shares a real one's. */
  place: string;
  findProbe(name: string): Probe | undefined;
}

/**
 * Puts the device's strokes, writes and stops into the journal until it closes. A pump's interrupted stroke is
 * settled, and its speed put back, as soon as it answers. Nothing moves.
 */
export function attachJournal(device: Device, journal: Journal, where: Whereabouts): Dosing | undefined {
  recordWrites(device, journal);
  if (device instanceof Probe) guardClogEvidence(device, journal);
  if (!(device instanceof Pump)) return undefined;
  const log = new PumpJournal(device, journal, where.place, (name) => where.findProbe(name));
  followPump(log);
  let isRecovering = false;
  const recover = (): void => {
    if (isRecovering || device.closeSignal.aborted || device.bus.state.is !== "open") return;
    isRecovering = true;
    void log.recover().then(() => (isRecovering = false));
  };
  device.closeSignal.addEventListener("abort", device.bus.stateChanged.add(recover));
  device.answeringChanged.add((presence) => presence === "answers" && log.unsettled && recover());
  // Once the deploy has made the other devices, of which one may be its probe.
  device.closeSignal.addEventListener("abort", device.bus.clock.after(0, recover));
  return { log, runs: new Runs(log) };
}
