import { LhError } from "../../errors";
import { Heater } from "../base/heater";
import { texts } from "../base/heater-texts";
import { checkBeforeWrites, findWrongReplyLength, type IdentityCheck } from "../base/identity";
import type { PID_BOARD_MODEL } from "./commands";

/** The multi-channel PID board. It documents targets and gains, but no measurement and no switch. */
export class PidBoard extends Heater<typeof PID_BOARD_MODEL> {
  protected readonly output = undefined;

  measure(): Promise<number> {
    return Promise.reject(new LhError("UNSUPPORTED", texts.noMeasurement({ model: this.model.name })));
  }

  /** To a meter, this board's `set-address` is a new target. */
  protected override identityCheck(): IdentityCheck {
    return checkBeforeWrites((ask) => findWrongReplyLength(ask, 2));
  }
}
