import { PROBE_MODEL } from "../../lib/devices/probe/commands";
import { median } from "../../lib/liquid/statistics";
import { encodeAscii } from "../../lib/protocol/ascii";
import type { Bench, Row } from "../bench";
import type { DeviceSetup } from "../devices/device-process";
import type { Plan } from "../driver/loop";
import { perSecond, ratios, spread } from "../figures";
import { deviceId, driven } from "../flows";
import type { Check, Measurement, Rig } from "../rig";
import { modbusGetter, serialRequest } from "../rivals";
import { isAtRest, PRESSURES_AT_REST, PROBE, READ_PRESSURE, TRIGGER } from "./probe";

interface Reader {
  rig: Rig;
  messages: Plan["messages"];
  isRight: Check;
}

const WARM_UP_SECONDS = 2;
const QUEUED = 50;
/** Many short rounds, as a shared machine's speed changes from second to second. */
const PRESSURE = { rounds: 20, seconds: 0.3 };

/** 13 characters out and 17 back. */
const PRESSURE_LIMIT = 115200 / 10 / (13 + 17);
const RTU_GAP = 3.5;
/** 8 characters out and 7 back, each after a gap. */
const METER_LIMIT = 9600 / 10 / (8 + 7 + 2 * RTU_GAP);

async function read({ rig, messages, isRight }: Reader, seconds: number, inFlight = 1): Promise<Measurement> {
  const measurement = await rig.measure({ messages, seconds, inFlight }, isRight);
  const { count, replies } = measurement;
  if (replies < count) throw rig.failure(`${count} readings came from ${replies} replies.`);
  return measurement;
}

async function warmUp(readers: Reader[], inFlight = 1): Promise<void> {
  for (const reader of readers) {
    await reader.rig.ready(reader.messages, reader.isRight);
    await read(reader, WARM_UP_SECONDS, inFlight);
  }
}

async function pressureRates(
  bench: Bench,
  baudRate: number | undefined,
  inFlight: number,
): Promise<Record<"ours" | "theirs" | "bare", number[]> & { requestsEach: number }> {
  const setup: DeviceSetup = { devices: [PROBE], baudRate };
  const { ascii, result } = PROBE_MODEL.commands["get-pressure"];
  const frame = (data = ""): Buffer =>
    encodeAscii({ wire: "ascii", address: PROBE.address, body: `${ascii?.code}${data}` });
  const replies = PRESSURES_AT_REST.map((pressure) => String(frame(result?.write(pressure, "ascii"))));
  const ours: Reader = {
    rig: await bench.ours("ours", setup, driven([[READ_PRESSURE]])),
    messages: TRIGGER,
    isRight: isAtRest,
  };
  const theirs: Reader = {
    rig: await bench.rival("serial request", setup, serialRequest),
    messages: [{ payload: String(frame()) }],
    isRight: (payload) => replies.includes(payload),
  };
  const bare = await bench.bareLoop(setup, frame());
  await warmUp([ours, theirs], inFlight);
  await bare.perSecond(WARM_UP_SECONDS);
  const ratesOf = await bench.alternate(PRESSURE.rounds, [ours, theirs, bare], async (contender) =>
    "rig" in contender
      ? perSecond(await read(contender, PRESSURE.seconds, inFlight))
      : contender.perSecond(PRESSURE.seconds),
  );
  const { replies: requests, count } = await read(ours, PRESSURE.seconds, inFlight);
  return { requestsEach: requests / count, ours: ratesOf(ours), theirs: ratesOf(theirs), bare: ratesOf(bare) };
}

function oneAtATime(name: string, work: string, baudRate?: number): Row {
  return {
    name,
    async measure(bench) {
      const { ours, theirs, bare, requestsEach } = await pressureRates(bench, baudRate, 1);
      const ofBareLoop = (rates: number[]): string => shareOf(1, ratios(rates, bare));
      return [
        {
          work,
          ours: `${spread(ours, 0, "/s")}, at ${requestsEach.toFixed(2)} requests each`,
          others: `Serial request: ${spread(theirs, 0, "/s")}. Bare loop: ${spread(bare, 0, "/s")}`,
        },
        {
          work: "As a share of the bare loop",
          ours: ofBareLoop(ours),
          others: `Serial request: ${ofBareLoop(theirs)}`,
        },
      ];
    },
  };
}

const shareOf = (limit: number, rates: number[]): string =>
  spread(
    rates.map((rate) => (100 * rate) / limit),
    1,
    "%",
  );

export const single = oneAtATime("single", "Pressure readings, one at a time, 115200 baud", 115200);
export const unpaced = oneAtATime("unpaced", "Pressure readings, one at a time, on a wire that takes no time");

export const queued: Row = {
  name: "queued",
  async measure(bench) {
    const { ours, theirs, bare } = await pressureRates(bench, 115200, QUEUED);
    return [
      {
        work: `Queued readings, as a share of the wire's limit of ${PRESSURE_LIMIT}/s`,
        ours: `${shareOf(PRESSURE_LIMIT, ours)}: ${median(ours).toFixed(0)}/s`,
        others: `Serial request: ${shareOf(PRESSURE_LIMIT, theirs)}. Bare loop: ${shareOf(PRESSURE_LIMIT, bare)}`,
      },
    ];
  },
};

const METER = { name: "meter", model: "temp-meter", address: 1 };
const P = { register: 7, value: "30" };
/** The shortest whole delay above 3.5 characters at 9600 baud. */
const COMMAND_DELAY_MS = 4;

export const meter: Row = {
  name: "meter",
  async measure(bench) {
    const setup: DeviceSetup = { devices: [METER], baudRate: 9600, rtu: true };
    const reader = (rig: Rig): Reader => ({ rig, messages: TRIGGER, isRight: (payload) => payload === P.value });
    const getP = { type: "lh-command", device: deviceId(METER.name), command: "get-p" };
    const ours = reader(await bench.ours("ours", setup, driven([[getP]])));
    const others = [
      await bench.rival(
        `Modbus getter, ${COMMAND_DELAY_MS} ms delay`,
        setup,
        modbusGetter(METER.address, P.register, COMMAND_DELAY_MS),
      ),
      await bench.rival("Modbus getter, no queue", setup, modbusGetter(METER.address, P.register)),
    ].map(reader);
    await warmUp([ours, ...others]);
    const samplesOf = await bench.alternate(4, [ours, ...others], (contender) => read(contender, 1.5));
    const rates = (of: Reader): number[] => samplesOf(of).map(perSecond);
    const gap = (of: Reader): number => Math.min(...samplesOf(of).map((sample) => sample.shortestGapCharacters));
    const describe = (of: Reader): string =>
      `${shareOf(METER_LIMIT, rates(of))}: ${median(rates(of)).toFixed(1)}/s, shortest gap ${gap(of).toFixed(2)}`;
    return [
      {
        work: `Meter readings at 9600 baud, as a share of the wire's limit of ${METER_LIMIT.toFixed(1)}/s`,
        ours: describe(ours),
        others: others.map((other) => `${other.rig.label}: ${describe(other)}`).join(". "),
      },
    ];
  },
};
