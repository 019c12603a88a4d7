import type { Violation } from "../faults/judge";
import type { Sample, Ticket } from "./agent-link";

/** Compiled code and caches still grow a little after the first half. */
const HEAP_ALLOWANCE_BYTES = 1_000_000;
/** The HTTP client's idle connection comes and goes, and so do a watch's timeouts. */
const COUNT_ALLOWANCE = { descriptors: 1, timers: 3 };
const TROUBLE = /uncaught|unhandled|\[error\]|Warning:|Close timed out|Error stopping|^\s+at .*:\d+/i;

/** The Node-RED process itself: flat memory and counts, one outcome for every message, and a clean log. */
export function* judgeProcess(samples: Sample[], tickets: Ticket[], log: string): Generator<Violation> {
  const [first] = samples;
  const middle = samples[Math.floor((samples.length - 1) / 2)];
  const last = samples[samples.length - 1];
  if (last.heapBytes - middle.heapBytes > HEAP_ALLOWANCE_BYTES) {
    yield { rule: "heap grows", detail: `from ${middle.heapBytes} bytes half-way to ${last.heapBytes}` };
  }
  for (const [count, allowance] of Object.entries(COUNT_ALLOWANCE)) {
    if (last[count] - first[count] > allowance) {
      yield { rule: `${count} leak`, detail: `from ${first[count]} to ${last[count]}` };
    }
  }
  for (const ticket of tickets) {
    if (ticket.sentAt !== undefined && ticket.outcomes.length !== 1) {
      yield { rule: "not exactly one outcome", detail: JSON.stringify(ticket) };
    }
  }
  for (const line of log.split("\n")) if (TROUBLE.test(line)) yield { rule: "trouble in the log", detail: line };
}
