import { read, table } from "../../commands/command";
import { hasCode } from "../../errors";
import type { Text } from "../../phrase";
import { u8 } from "../../protocol/fields";
import type { Ask, IdentityCheck } from "../base/identity";
import { PROBE_MODEL } from "./commands";
import { texts } from "./texts";

const { identify: getHomeStatus } = table({
  identify: read({
    summary: "The home status, which the maker's pumps and axes have and the probe board has not.",
    ascii: "g",
    result: { ...u8(), accepts: (data) => data.length > 0, read: () => 0 },
  }),
});

/** One lost frame must not pass for silence. */
const TRIES = 2;

async function findMotor(ask: Ask): Promise<Text | undefined> {
  try {
    await ask(getHomeStatus, TRIES);
    return texts.answersAsMotor();
  } catch (error) {
    if (hasCode(error, "TIMEOUT")) return undefined;
    throw error;
  }
}

/**
 * To the maker's STEP-C axis, any request that begins with `X` writes all its parameters. Each read that only the
 * probe board answers begins so. The board is therefore known by leaving `g` unanswered, which the axis answers.
 */
export const probeIdentity: IdentityCheck = {
  guards: ({ name }) => name !== "identify",
  findMismatch: (ask) =>
    findMotor(ask).catch((error: unknown) => {
      if (hasCode(error, "BAD_REPLY")) return findMotor(ask);
      throw error;
    }),
  signOfLife: PROBE_MODEL.commands.identify,
};
