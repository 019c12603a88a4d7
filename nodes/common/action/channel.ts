import { takesChannel } from "../../../lib/commands/command";
import type { Device } from "../../../lib/devices/base/device";
import type { Job } from "../../../lib/devices/base/job";
import { isBlank, readWhole } from "../../../lib/input/quantity";
import type { Properties } from "../properties";
import { CHANNEL } from "../properties/shared";
import type { Message } from "./message";

/**
 * Sets the job's channel from the node's property, or else from `msg.channel`. On a device without channels,
 * `msg.channel` is somebody else's property and is left alone.
 */
export function chooseChannel(device: Device, properties: Properties, msg: Partial<Message>, job: Job): void {
  if ((isBlank(properties.saved.channel) && isBlank(msg.channel)) || !device.available.some(takesChannel)) return;
  const channel = properties.read(CHANNEL).channel ?? readWhole(msg.channel, "channel", CHANNEL.channel);
  job.details.channel = job.channel = channel;
}
