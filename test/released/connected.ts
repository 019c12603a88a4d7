import assert from "node:assert/strict";
import { connectClient } from "../examples/mqtt-client";
import type { Sample } from "../examples/samples";
import READS from "../fixtures/released-0.1.0/reads.json";

const MALFORMED = [
  "dose 100",
  "",
  "null",
  Buffer.from([0xff, 0xfe]),
  [{ commandId: "in a list", action: "dose", volume: 10 }],
  { action: "dose", volume: 10 },
  { commandId: " ", action: "dose", volume: 10 },
  { commandId: { a: 1 }, action: "dose", volume: 10 },
  { commandId: "x".repeat(129), action: "dose", volume: 10 },
  { commandId: "typo", action: "does", volume: 10 },
  { commandId: "object", action: { toString: 1 } },
  { commandId: "no volume", action: "dose" },
  { commandId: "zero", action: "dose", volume: 0 },
  { commandId: "too hot", action: "heat", temperature: 95 },
];

/** Gives the downloaded report, which must hold every read that the model had in 0.1.0 on RS-485. */
export async function checkHardware({ url, press, next }: Sample, model: string) {
  await press("check the device");
  await next("report");
  const report = await (await fetch(`${url}/lh/hardware-check`)).json();
  const reported = new Set(report.reads.map(({ command }) => command));
  assert.deepEqual(
    READS[model].filter((name) => !reported.has(name)),
    [],
  );
  return report;
}

/** What each sample of 0.1.0 that is worked from outside the editor must show. */
export const CONNECTED: Record<string, (sample: Sample, brokerUrl: string) => Promise<void>> = {
  async "12 Dosing over HTTP"({ url, strokes, waitFor }) {
    async function post(path: string, body: unknown, type = "application/json") {
      const request = { method: "POST", headers: { "content-type": type } };
      const response = await fetch(url + path, {
        ...request,
        body: typeof body === "string" ? body : JSON.stringify(body),
      });
      return { status: response.status, ...(await response.json()) };
    }
    async function refusal(...args: Parameters<typeof post>) {
      const { status, code, mayHaveMoved } = await post(...args);
      return [status, code, mayHaveMoved];
    }

    assert.deepEqual(await refusal("/lh/dose", { volume: 10 }), [409, "NOT_HOMED", false]);
    assert.deepEqual(await post("/lh/home", {}), { status: 200, homed: true });
    const both = [post("/lh/dose", { volume: 30, commandId: "a" }), post("/lh/dose", { volume: "0.03 mL" })];
    assert.deepEqual(await Promise.all(both), [
      { status: 200, commandId: "a", dispensed: 30 },
      { status: 200, dispensed: 30 },
    ]);
    assert.deepEqual(await refusal("/lh/dose", { volume: 30, commandId: "a" }), [409, "DUPLICATE", false]);
    assert.deepEqual(await refusal("/lh/dose", { volume: 2.5 }), [400, "INVALID_INPUT", false]);
    assert.deepEqual(await refusal("/lh/dose", {}), [400, "INVALID_INPUT", false]);
    const form = "application/x-www-form-urlencoded";
    assert.deepEqual(await refusal("/lh/dose", "volume=10", form), [415, "INVALID_INPUT", false]);
    assert.equal((await post("/lh/dose", { volume: 5 })).dispensed, 5);
    await waitFor("the trace", () => strokes().includes("dispense 5"));
    const doses = [30, 30, 5].flatMap((volume) => [`aspirate ${volume}`, `dispense ${volume}`]);
    assert.deepEqual(strokes(), ["home", ...doses]);
  },

  async "13 Hardware check"(sample) {
    const { url, press, next, done } = sample;
    assert.equal((await fetch(`${url}/lh/hardware-check`)).status, 404);
    const { reads, frames } = await checkHardware(sample, "ESM1000UL");
    assert.deepEqual(
      reads.filter(({ result }) => result === undefined),
      [],
    );
    // One more reply identifies the pump, and `get-state`, which the device has listed since, takes three.
    const more = 1 + (reads.some(({ command }) => command === "get-state") ? 2 : 0);
    assert.equal(frames.filter(({ direction }) => direction === "rx").length, reads.length + more);
    assert.ok(frames.some(({ command, raw }) => command === "get-status" && raw.startsWith(">01d")));
    assert.deepEqual(done(/./), []);

    await press("scan the bus");
    assert.deepEqual(await next("devices found"), [{ address: 1, kind: "pump" }]);
  },

  async "14 MQTT"({ press, next, strokes }, brokerUrl) {
    const client = await connectClient(brokerUrl);
    try {
      const bench = client.bench("bench-1");
      await bench.sees("status", "online");
      await bench.sees("online/pump", "true");
      await bench.sees("reading/volume", "0");
      await press("send home");
      assert.equal((await next("MQTT answer")).result, "done");
      await bench.answer(0);

      for (const command of MALFORMED) {
        const { code, mayHaveMoved } = await bench.ask(command);
        assert.deepEqual([code, mayHaveMoved], ["INVALID_INPUT", false], JSON.stringify(command));
      }
      const dose = { commandId: "a/#", action: "dose", volume: "20 µL" };
      assert.deepEqual(await bench.ask(dose), { commandId: "a/#", action: "dose", result: 20 });
      assert.equal((await bench.ask(dose)).code, "DUPLICATE");
      const heat = { commandId: 0, action: "heat", temperature: "98.6 °F" };
      assert.deepEqual(await bench.ask(heat), { commandId: 0, action: "heat", result: 37 });
      assert.equal(bench.answers().length, MALFORMED.length + 4);
      assert.deepEqual(strokes(), ["home", "aspirate 20", "dispense 20"]);
    } finally {
      await client.close();
    }
  },

  async "15 Dashboard"({ press, next, shown, strokes, waitFor }) {
    const click = (topic: string, payload = "") => press("pump controls", { topic, payload });
    const status = async () => (await next("status line")).payload.text;
    await click("aspirate", "40");
    assert.match(await status(), /^NOT_HOMED: bench pump/);
    await click("home");
    assert.match(await status(), /^Homed/);
    await click("aspirate", "40");
    assert.match(await status(), /^Aspirated .* 40 µL$/);
    assert.match((await next("verdict")).payload, /^not learned/);
    const [first, second] = (await next("curve")).payload;
    assert.match(first.series, /^pressure/);
    assert.ok(second.x > first.x && Number.isFinite(second.y));
    await waitFor("the gauge", () => shown("volume held").at(-1)?.payload.held === 40);
    await click("dispense", "40");
    assert.match(await status(), /^Dispensed .* 40 µL$/);
    assert.deepEqual(strokes(), ["home", "aspirate 40", "dispense 40"]);
  },
};
