import { read, table, type Command } from "../../commands/command";
import { hasCode } from "../../errors";
import type { Text } from "../../phrase";
import { u16 } from "../../protocol/fields";
import { texts } from "./device-texts";

/** Sends one harmless read for an identification. */
export type Ask = <Result>(command: Command<void, Result>, attempts?: number) => Promise<Result>;

/** How to make sure of the kind of device at an address, before sending what another kind would misread. */
export interface IdentityCheck {
  /** Whether this command must wait for the check. */
  guards(command: Command): boolean;
  /** Gives the evidence that another kind of device answers, or undefined if there is none. */
  findMismatch(ask: Ask): Promise<Text | undefined>;
  /**
   * Only for a check that the right device passes by staying silent, as an absent one does too. This harmless read
   * shows whether a device that had stopped answering is back, which is cheaper than the check.
   */
  signOfLife?: Command<void>;
}

const byteCount = (data: string): number => parseInt(data.slice(0, 2), 16);

const { identify: getReplyBytes } = table({
  identify: read<number>({
    summary: "The byte count of the reply to a read of registers 0 and 1.",
    rtu: { request: "0300000002", reply: "03" },
    // The count must fit the length, or the request's own echo would pass for a reply.
    result: { ...u16(), accepts: (data) => data.length === 2 + 2 * byteCount(data), digits: () => 10, read: byteCount },
  }),
});

/** Tells the PID board's dialect (2 bytes) from standard Modbus (4), with the one read that is safe for both. */
export async function findWrongReplyLength(ask: Ask, expected: number): Promise<Text | undefined> {
  const bytes = await ask(getReplyBytes);
  return bytes === expected ? undefined : texts.replyLength({ bytes, expected });
}

/** A check by reads before the first write. A device that refuses them twice is of another kind; once, it was busy. */
export function checkBeforeWrites(findMismatch: IdentityCheck["findMismatch"]): IdentityCheck {
  const refused = (error: unknown): undefined => {
    if (!hasCode(error, "DEVICE_ERROR")) throw error;
  };
  return {
    guards: ({ kind }) => kind !== "read",
    findMismatch: (ask) =>
      findMismatch(ask).catch(async (first: unknown) => {
        refused(first);
        return findMismatch(ask).catch((second: unknown) => refused(second) ?? texts.refusesRead());
      }),
  };
}
