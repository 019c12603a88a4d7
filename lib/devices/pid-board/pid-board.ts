import type { Command } from "../../commands/command";
import { LhError } from "../../errors";
import { Heater } from "../base/heater";
import { texts } from "../base/heater-texts";
import { checkBeforeWrites, findWrongReplyLength, type IdentityCheck } from "../base/identity";
import type { Job } from "../base/job";
import { readBackOptions } from "../base/target-writer";
import type { PID_BOARD_MODEL } from "./commands";

/** The multi-channel PID board. It documents targets and gains, but no measurement and no switch. */
export class PidBoard extends Heater<typeof PID_BOARD_MODEL> {
  protected readonly output = undefined;

  measure(): Promise<number> {
    return Promise.reject(new LhError("UNSUPPORTED", texts.noMeasurement({ model: this.model.name })));
  }

  /** Its acknowledgement is a copy of the request, so a gain counts as written only when it reads back. */
  protected override async sendWrite(command: Command, wanted: unknown, job: Job): Promise<void> {
    await super.sendWrite(command, wanted, job);
    const gain = this.storedSettings.find(({ set }) => set === command);
    if (!gain) return;
    const stored = await this.endpoint.send(gain.get, undefined, readBackOptions(job));
    if (stored === wanted) return;
    throw new LhError(
      "DEVICE_ERROR",
      texts.otherGain({ gain: gain.name, stored: Number(stored), wanted: Number(wanted) }),
    );
  }

  /** To a meter, this board's `set-address` is a new target. */
  protected override identityCheck(): IdentityCheck {
    return checkBeforeWrites((ask) => findWrongReplyLength(ask, 2));
  }
}
