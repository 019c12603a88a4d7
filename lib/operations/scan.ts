import type { Bus } from "../bus/bus";
import { sleep } from "../clock";
import { hasCode } from "../errors";
import { DISCOVERY_REQUEST, readDiscoveryReply } from "../protocol/can";
import { u16 } from "../protocol/fields";
import { isHex } from "../protocol/hex";
import { read, table, type Command } from "../commands/command";
import { Endpoint } from "../devices/base/endpoint";
import type { Job } from "../devices/base/job";
import { MAX_ADDRESS, type Model } from "../devices/base/model";
import { MODELS } from "../devices/registry";
import { PID_BOARD_MODEL } from "../devices/pid-board/commands";
import { PROBE_MODEL } from "../devices/probe/commands";

export interface Found {
  address: number;
  kind: Model["kind"] | "other";
}

export interface AddressRange {
  from: number;
  to: number;
}

/** The one RTU read that is safe for both: the PID board answers with 2 data bytes, and the meter with 4. */
const { "get-kind": getRtuKind } = table({
  "get-kind": read<number>({
    summary: "The reply's byte count.",
    rtu: { request: "0300000002", reply: "03" },
    result: { ...u16(), accepts: isHex, digits: () => 10, read: (data) => parseInt(data.slice(0, 2), 16) },
  }),
});
const RTU_KINDS: Record<number, Model["kind"]> = { 2: "pid-board", 4: "temp-meter" };

/** One model of each kind that is known by its answer to its ping. */
const ASCII_MODELS = MODELS.filter(
  ({ kind, serialWire }, index) => serialWire === "ascii" && MODELS.findIndex((other) => other.kind === kind) === index,
);

/** Finds the devices on a bus. It only reads. */
export async function scan(bus: Bus, range: AddressRange, job: Job): Promise<Found[]> {
  await bus.opened();
  const found = await (bus.kind === "can" ? discover(bus, job) : askEachAddress(bus, range, job));
  return found
    .filter(({ address }) => address >= range.from && address <= range.to)
    .sort((a, b) => a.address - b.address || b.kind.localeCompare(a.kind));
}

async function discover(bus: Bus, job: Job): Promise<Found[]> {
  const found = new Map<string, Found>();
  const unsubscribe = bus.unasked.add((frame) => {
    const reply = frame.wire === "can" ? readDiscoveryReply(frame) : undefined;
    const kind = MODELS.find((model: Model) => model.canType === reply?.type)?.kind ?? "other";
    if (reply) found.set(`${reply.address} ${reply.type}`, { address: reply.address, kind });
  });
  try {
    // All devices answer on one id, so answers can collide. Asking twice makes a miss unlikely.
    for (let round = 0; round < Math.min(2, bus.attempts); round++) {
      bus.broadcast({ wire: "can", ...DISCOVERY_REQUEST }, "identify");
      await sleep(bus.clock, bus.timeoutMs, job.signal);
    }
    await bus.opened();
    return [...found.values()];
  } finally {
    unsubscribe();
  }
}

/** A broadcast would make all answer at once. Each address is asked in every dialect, so that a shared one shows. */
async function askEachAddress(bus: Bus, { from, to }: AddressRange, job: Job): Promise<Found[]> {
  const found: Found[] = [];
  for (let address = from; address <= to; address++) {
    job.report({ is: "steps", done: address - from, of: to - from + 1 });
    found.push(...(await kindsAt(bus, address, job)).map((kind) => ({ address, kind })));
  }
  return found;
}

/** Silence is the usual answer, so each dialect gets just two requests before an address passes for empty. */
async function kindsAt(bus: Bus, address: number, job: Job): Promise<Found["kind"][]> {
  const ask = <Result>(model: Model, command: Command<void, Result>, tries = 1): Promise<Result | "odd" | undefined> =>
    answerTo(new Endpoint(bus, model, `address ${address}`, address), command, Math.min(tries, bus.attempts), job);

  async function asciiKinds(tries: number): Promise<Found["kind"][]> {
    const kinds: Found["kind"][] = [];
    for (const model of ASCII_MODELS)
      if ((await ask(model, model.ping as Command<void>, tries)) !== undefined) kinds.push(model.kind);
    return kinds;
  }

  const kinds = await asciiKinds(1);
  const byteCount =
    address <= MAX_ADDRESS.rtu ? await ask(PID_BOARD_MODEL, getRtuKind, kinds.length === 0 ? 2 : 1) : undefined;
  if (byteCount !== undefined) kinds.push((byteCount !== "odd" && RTU_KINDS[byteCount]) || "other");
  if (kinds.length > 0 || !(await ask(PROBE_MODEL, PROBE_MODEL.commands.identify))) return kinds;
  const known = await asciiKinds(bus.attempts);
  return known.length > 0 ? known : ["other"];
}

/** A damaged answer is always asked for again. */
async function answerTo<Result>(
  endpoint: Endpoint,
  command: Command<void, Result>,
  attempts: number,
  job: Job,
): Promise<Result | "odd" | undefined> {
  const options = { signal: job.signal, evenIfOffline: true };
  try {
    return await endpoint.ask(command, { ...options, attempts }).catch((error: unknown) => {
      if (hasCode(error, "BAD_REPLY")) return endpoint.ask(command, options);
      throw error;
    });
  } catch (error) {
    if (hasCode(error, "DEVICE_ERROR")) return "odd";
    if (hasCode(error, "BAD_REPLY")) job.warn(`Something at ${endpoint.station.name} gives unreadable answers.`);
    if (hasCode(error, "TIMEOUT", "BAD_REPLY")) return undefined;
    throw error;
  } finally {
    endpoint.close();
  }
}
