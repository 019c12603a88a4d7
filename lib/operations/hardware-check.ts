import type { TraceEntry } from "../bus/trace";
import type { Device } from "../devices/base/device";
import type { Job } from "../devices/base/job";
import { LhError, messageOf } from "../errors";
import { unitOf } from "../protocol/schema";

const MOST_FRAMES_OF_A_READ = 20;

/** One frame as a line of text. */
export function traceLine({ direction, raw, command, ignored }: TraceEntry): string {
  return [direction === "tx" ? "→" : "←", raw, command, ignored && `(${ignored})`].filter(Boolean).join(" ");
}

/**
 * Asks a device all that it can be asked without a value, and gives each answer or error with its frames. It only
 * reads. The text is for a bug report, so it is in English. `setting` are more lines for its head.
 */
export async function hardwareCheck(device: Device, job: Job, setting: string[] = []): Promise<string> {
  const { bus, model } = device;
  const reads = device.available.filter(({ kind, value }) => kind === "read" && !value);
  const lines: string[] = [];
  const frames: string[] = [];
  let answered = 0;
  const unsubscribe = bus.traced.add((entry) => {
    const isOwn = (entry.device ?? device.name) === device.name;
    if (isOwn && frames.length < MOST_FRAMES_OF_A_READ) frames.push(`    ${traceLine(entry)}`);
  });
  try {
    for (const command of reads) {
      try {
        const result = await device.execute(command, undefined, job);
        lines.push(`${command.name}: ${JSON.stringify(result)} ${unitOf(command.result?.schema) ?? ""}`.trimEnd());
        answered++;
      } catch (error) {
        job.signal.throwIfAborted();
        lines.push(`${command.name}: ${error instanceof LhError ? error.code : "ERROR"} ${messageOf(error)}`);
      }
      lines.push(...frames.splice(0));
    }
  } finally {
    unsubscribe();
  }
  return [
    `${answered} of ${reads.length} reads answered`,
    `${model.name} at address ${device.address} on ${bus.simulated ? "a simulated bus" : bus.connector.name}`,
    ...setting,
    `Node.js ${process.version} on ${process.platform} ${process.arch}`,
    new Date().toISOString(),
    "",
    ...lines,
    "",
  ].join("\n");
}
