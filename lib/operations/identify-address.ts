import { read, table, type Command } from "../commands/command";
import type { DeviceDefinition, Inquiry } from "../devices/base/definition";
import { MAX_ADDRESS, type Model } from "../devices/base/model";
import { DEFINITIONS } from "../devices/registry";
import { text } from "../protocol/fields";
import { askAt, type Answer, type Place } from "./ask-address";

/** The kind of a device that answers, but that no definition recognises. */
export const OTHER = "other";

/** Who is at one address of an RS-485 line, by wire format. A pump, a probe board and a meter can all share one. */
export interface Occupants {
  ascii: string[];
  rtu: string[];
  /** Something there gave only damaged answers, as two devices do that answer at once. */
  unreadable: boolean;
}

const anyData = { summary: "Any answer at all.", result: text };
const questions = table({
  "get-home-status": read({ ...anyData, ascii: "g" }),
  "get-volume": read({ ...anyData, ascii: "E" }),
  "get-status": read({ ...anyData, ascii: "d" }),
  identify: read({ ...anyData, ascii: "$" }),
  // Harmless to every RTU device. The width is only what the wait allows for.
  "get-kind": read({ ...anyData, rtu: { request: "0300000002", reply: "03" }, result: { ...text, digits: () => 10 } }),
});

/** All that the maker's STEP-C axis may be sent. To it, `X` writes every parameter and `f` sets the origin. */
const SAFE_FOR_AXIS = [questions["get-home-status"], questions["get-volume"], questions["get-status"]];
/** A pump gives two numbers for `E`, and the axis one. */
const PUMP_VOLUME = /^[0-9A-F]{16}$/;

/** Stands for a device of which only the wire format is known. */
function unknownModel(serialWire: Model["serialWire"]): Model {
  return { name: OTHER, kind: OTHER, commands: questions, ping: questions["get-kind"], serialWire };
}

/** Finds out who is at an RS-485 address, by reads alone. `thorough` spends more tries on a silent one. */
export async function identifyAddress(place: Place, signal?: AbortSignal, thorough = false): Promise<Occupants> {
  const identification = new Identification(place, signal);
  // Where two devices answer `E` one after the other, the second answer belongs to no request.
  const unsubscribe = place.bus.unasked.add((frame) => {
    if (frame.wire !== "ascii" || frame.address !== place.address) return;
    if (/^E./.test(frame.body) && !PUMP_VOLUME.test(frame.body.slice(1))) identification.mayBeAxis = true;
  });
  try {
    return await identification.run(thorough ? place.bus.attempts : 1);
  } finally {
    unsubscribe();
  }
}

class Identification {
  /** While true, the address is sent no ASCII request but those in `SAFE_FOR_AXIS`. */
  mayBeAxis = false;
  private answersAxisCodes = false;
  private unreadable = false;

  constructor(
    private readonly place: Place,
    private readonly signal?: AbortSignal,
  ) {}

  async run(tries: number): Promise<Occupants> {
    await this.askAxisCodes();
    // In between, so that a slow axis has time to answer before anything else is sent to it.
    const rtu = await this.rtuKinds(this.answersAxisCodes ? tries : Math.max(2, tries));
    let ascii = await this.asciiKinds(tries);
    if (ascii.length + rtu.length === 0 && !this.mayBeAxis && heard(await this.ask(questions.identify, tries))) {
      await this.askAxisCodes();
      ascii = await this.asciiKinds(this.place.bus.attempts);
      if (ascii.length === 0) ascii = [OTHER];
    }
    return { ascii, rtu, unreadable: this.unreadable };
  }

  /** Silence rules the axis out only after all three, since an answer may be lost. */
  private async askAxisCodes(): Promise<void> {
    const onLateReply = (): void => void (this.answersAxisCodes = true);
    for (const command of SAFE_FOR_AXIS) {
      if (this.answersAxisCodes || this.mayBeAxis) return;
      const answer = await this.ask(command, 1, onLateReply);
      if (heard(answer)) this.answersAxisCodes = true;
      else if (answer.is === "unreadable") this.mayBeAxis = true;
    }
  }

  private async rtuKinds(tries: number): Promise<string[]> {
    if (this.place.address > MAX_ADDRESS.rtu) return [];
    const first = await this.ask(questions["get-kind"], tries);
    if (!heard(first)) return [];
    const firstReplyBytes = first.is === "answer" ? parseInt(first.result.slice(0, 2), 16) : undefined;
    for (const definition of definitionsOn("rtu")) {
      const inquiry = inquiryAt(this.place, definition, this.signal);
      if (await definition.recognise({ ...inquiry, firstReplyBytes })) return [definition.models[0].kind];
    }
    return [OTHER];
  }

  private async asciiKinds(tries: number): Promise<string[]> {
    if (this.answersAxisCodes) {
      const volume = await this.ask(questions["get-volume"], this.place.bus.attempts);
      if (volume.is !== "answer" || !PUMP_VOLUME.test(volume.result)) this.mayBeAxis = true;
    }
    const ask: Inquiry["ask"] = async (command) => {
      const isAxisCode = SAFE_FOR_AXIS.some(({ ascii }) => ascii?.code === command.ascii?.code);
      if (this.mayBeAxis || (isAxisCode && !this.answersAxisCodes)) return undefined;
      // `$` is the second chance of a device that is alone at its address. One beside a pump needs its own.
      const answer = await this.ask(command, this.answersAxisCodes ? Math.max(2, tries) : tries);
      return answer.is === "answer" ? answer.result : undefined;
    };
    const kinds: string[] = [];
    for (const definition of definitionsOn("ascii")) {
      if (await definition.recognise({ ask })) kinds.push(definition.models[0].kind);
    }
    return this.answersAxisCodes && (this.mayBeAxis || kinds.length === 0) ? [...kinds, OTHER] : kinds;
  }

  private async ask<Result>(
    command: Command<void, Result>,
    tries: number,
    onLateReply?: () => void,
  ): Promise<Answer<Result>> {
    const options = { signal: this.signal, attempts: Math.min(tries, this.place.bus.attempts), onLateReply };
    const answer = await askAt(this.place, unknownModel(command.rtu ? "rtu" : "ascii"), command, options);
    this.unreadable ||= answer.is === "unreadable";
    return answer;
  }
}

/** Lets a definition ask an address where its wire format is known to be safe. */
export function inquiryAt(place: Place, { models }: DeviceDefinition, signal?: AbortSignal): Inquiry {
  return {
    async ask(command) {
      const answer = await askAt(place, models[0], command, { signal });
      return answer.is === "answer" ? answer.result : undefined;
    },
  };
}

function heard({ is }: Answer<unknown>): boolean {
  return is === "answer" || is === "refused";
}

function definitionsOn(wire: Model["serialWire"]): DeviceDefinition[] {
  return DEFINITIONS.filter(({ models }) => models[0].serialWire === wire);
}
