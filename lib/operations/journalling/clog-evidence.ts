import type { Probe } from "../../devices/probe/probe";
import type { Journal } from "../../journal/journal";
import { OPEN_STROKE, type OpenStroke } from "../../journal/open-stroke";

const CLEARS_ALARM = ["clear-clog", "set-clog-detection", "restart"];

/**
 * An interrupted stroke is settled partly from its probe's clog alarm. This notes when that alarm is cleared, and
 * holds the clearing back until a clog that was recorded would outlive a power cut.
 */
export function guardClogEvidence(probe: Probe, journal: Journal): void {
  function noteCleared(): void {
    for (const [key, open] of [...journal.withPrefix<OpenStroke>(OPEN_STROKE)]) {
      if (open.action.probe !== probe.name || open.isAlarmLost) continue;
      // In place, since a stroke that is under way holds this object.
      open.isAlarmLost = true;
      journal.note({ [key]: open });
      journal.markImportant();
    }
  }

  probe.wrote.add(({ command }) => CLEARS_ALARM.includes(command) && noteCleared());
  probe.beforeArming = () => {
    noteCleared();
    return journal.hasImportantRecords ? journal.flush() : undefined;
  };
}
