import { takesChannel } from "../../../lib/commands/command";
import type { Device } from "../../../lib/devices/base/device";
import type { Job } from "../../../lib/devices/base/job";
import { isBlank, readWhole } from "../../../lib/input/quantity";
import { CHANNELS } from "../../../lib/operations/backup";
import type { Message } from "./message";

/**
 * Sets the job's channel from the node's property, or else from `msg.channel`. On a device without channels,
 * `msg.channel` is somebody else's property and is left alone.
 */
export function chooseChannel(device: Device, saved: unknown, msg: Partial<Message>, job: Job): void {
  const given = isBlank(saved) ? msg.channel : saved;
  if (isBlank(given) || !device.available.some(takesChannel)) return;
  job.details.channel = job.channel = readWhole(given, "channel", CHANNELS);
}
