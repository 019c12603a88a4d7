import assert from "node:assert/strict";
import { CONNECTED } from "../released/connected";
import { connectClient } from "./mqtt-client";
import type { Sample } from "./samples";

export async function postJson(url: string, body: unknown) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  return { status: response.status, ...(await response.json()) };
}

/** The remote samples pass the checks of 0.1.0, since their clients rely on those, and these as well. */
export const REMOTE: Record<string, (sample: Sample, brokerUrl: string) => Promise<void>> = {
  async "12 Dosing over HTTP"(sample, brokerUrl) {
    await CONNECTED["12 Dosing over HTTP"](sample, brokerUrl);
    const dose = (body: unknown) => postJson(`${sample.url}/lh/dose`, body);
    const { first, ...again } = await dose({ volume: 30, commandId: "a", expires: 1 });
    assert.deepEqual([first.outcome, first.payload], ["ok", 30]);
    assert.deepEqual(Object.keys(again), ["status", "commandId", "code", "message", "mayHaveMoved"]);
    const late = await dose({ volume: 30, expires: 1 });
    assert.deepEqual([late.status, late.code, "commandId" in late], [409, "EXPIRED", false]);
    assert.equal((await dose([{ volume: 30 }])).status, 415);
  },

  async "14 MQTT"(sample, brokerUrl) {
    await CONNECTED["14 MQTT"](sample, brokerUrl);
    const client = await connectClient(brokerUrl);
    try {
      const bench = client.bench("bench-1");
      const dose = { commandId: "a/#", action: "dose", volume: 20, expires: 1 };
      const { first } = await bench.ask(dose);
      assert.deepEqual([first.outcome, first.payload], ["ok", 20]);
      assert.equal((await bench.ask({ ...dose, commandId: "late" })).code, "EXPIRED");
      await bench.sees("online/probe", "true");
      for (const name of ["temperature", "pressure"]) assert.match(bench.last(`reading/${name}`).text, /^-?[\d.]+$/);
    } finally {
      await client.close();
    }
  },
};
