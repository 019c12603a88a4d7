import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { encodeSerial } from "../../../lib/protocol/frame";
import { Rig } from "../../support/rig";

const ROWS = readFileSync(path.join(__dirname, "../../fixtures/manual-frames.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const MODEL_OF = { pump: "ESM1000UL", probe: "SKtemp", "pid-board": "pid-board", "temp-meter": "temp-meter" };

function rigFor({ device, wire }) {
  const rig = new Rig(wire === "can" ? "can" : "serial", { echo: "off" });
  return { rig, device: rig.add(MODEL_OF[device], 1, { maxTemp: 200 }) };
}

/** Sends the row's command, and answers its last frame with the given replies. */
async function exchange(row, replies) {
  const { rig, device } = rigFor(row);
  let frames = 0;
  rig.tamper(row.command, () => ++frames === row.request.length && rig.deliver(replies), Infinity);
  const command = device.command(row.command);
  const sending = device.endpoint.send(command, device.valueFor(command, row.value), {
    channel: row.channel,
    attempts: 1,
  });
  return { result: await rig.clock.run(sending), sent: rig.sent(), command };
}

describe("the manuals' frames", () => {
  it("are all here", () => assert.equal(ROWS.length, 156));

  for (const row of ROWS) {
    it(`${row.device} ${row.wire} ${row.command} ${row.request[0]}`, async () => {
      const { result, sent, command } = await exchange(row, row.reply);
      // The manual prints a broadcast. On a shared line the board is addressed.
      assert.deepEqual(sent, row.request[0] === ">00$D819" ? [">01$4818"] : row.request);
      assert.deepEqual(result, command.kind === "stroke" && command.result ? "accepted" : row.result);
    });
  }

  describe("in the other forms that the manuals allow", () => {
    const rowOf = (device, wire, command) =>
      ROWS.find((row) => row.device === device && row.wire === wire && row.command === command);
    const clearDirection = (frame) => `${frame.slice(0, 3)}0${frame.slice(4)}`;
    const loose = [
      "get-home-status",
      "get-status",
      "set-dispense-speed",
      "get-dispense-speed",
      "get-calibration",
      "mix",
      "get-mix-remaining",
    ];

    for (const name of loose) {
      it(`takes the reply to ${name} with the direction bit clear, but not the request's echo`, async () => {
        const row = rowOf("pump", "can", name);
        assert.deepEqual(
          (await exchange(row, row.reply.map(clearDirection))).result,
          (await exchange(row, row.reply)).result,
        );
        await assert.rejects(exchange(row, row.request), { code: "TIMEOUT" });
      });
    }

    const OTHER_FORMS = [
      ["pump", "can", "get-mix-remaining", "0400E101#000A", 10],
      ["pump", "can", "get-cutoff-speed", "0601B301#64", 100],
      ["pump", "can", "restart", "06011101#00", undefined],
      ["pump", "can", "identify", "00010000#0106", { address: 1, type: 6 }],
      ["probe", "can", "get-heater-status", "12019301#0A", "sensor-fault"],
      ["probe", "can", "get-heater-status", "12019301#10", "sensor-fault"],
      ["probe", "can", "get-temperature", "12019601#FFCE", -5],
      ["probe", "ascii", "get-heater-status", ">01X031A", "sensor-fault"],
      ["probe", "ascii", "get-heater-status", ">01X03110", "sensor-fault"],
      ["probe", "ascii", "set-address", ">02T", undefined],
      ["probe", "ascii", "get-version", ">01A<b>v1</b>", "<b>v1</b>"],
      ["pid-board", "rtu", "get-target", "04044214CCCD", 37.2],
    ];
    for (const [device, wire, command, reply, expected] of OTHER_FORMS) {
      it(`reads ${reply} as the answer to ${command}`, async () => {
        const frame = wire === "can" ? reply : encodeSerial(withoutCrc(wire, reply));
        assert.deepEqual((await exchange(rowOf(device, wire, command), [frame])).result, expected);
      });
    }

    it("does not take another host's stroke for an acknowledgement", async () => {
      await assert.rejects(exchange(rowOf("pump", "can", "aspirate"), ["0600D101#01"]), { code: "TIMEOUT" });
    });

    it("does not take another table for the one asked for", async () => {
      const row = rowOf("pump", "can", "get-calibration");
      await assert.rejects(
        exchange(
          row,
          row.reply.map((frame) => frame.replace("#05", "#04")),
        ),
        { code: "BAD_REPLY" },
      );
    });

    it("shows the number of an unknown status", async () => {
      await assert.rejects(exchange(rowOf("pump", "can", "get-status"), ["0601A001#07"]), {
        code: "DEVICE_ERROR",
        message: /07/,
      });
    });
  });
});

function withoutCrc(wire, text) {
  return wire === "rtu"
    ? { wire, address: 1, body: text }
    : { wire, address: parseInt(text.slice(1, 3), 16), body: text.slice(3) };
}
