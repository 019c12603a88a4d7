import assert from "node:assert/strict";
import { Bus } from "../../lib/bus/bus";
import { characterMs, SerialMedium } from "../../lib/bus/serial-medium";
import { sleep, systemClock as clock } from "../../lib/clock";
import { createDevice } from "../../lib/devices/create-device";
import { MODELS } from "../../lib/devices/registry";
import { simulatedSerial } from "../../lib/sim/connectors";
import { Simulator } from "../../lib/sim/simulator";
import { DeviceMonitor } from "../../nodes/sidebar/device-monitor";

describe("the sidebar's share of a line", () => {
  it("stays under 10% at 9600 baud, however often editors ask", async function () {
    this.timeout(60_000);
    const line = { baudRate: 9600, parity: "none", stopBits: 1 } as const;
    const simulator = new Simulator(clock);
    const options = { name: "bus", clock, timeoutMs: 2000, retries: 0 };
    const bus = new Bus(simulatedSerial(simulator, characterMs(line)), new SerialMedium(line, "off"), options);
    simulator.plug(MODELS[0], 1);
    const device = createDevice(MODELS[0], { name: "pump", address: 1, bus });
    const monitor = new DeviceMonitor(device);
    await bus.opened();
    const startedAt = clock.now();
    for (let polls = 0; polls < 2; polls++) {
      await monitor.poll();
      while (!monitor.isDue) await sleep(clock, 5);
    }
    const share = device.endpoint.station.lineTimeMs / (clock.now() - startedAt);
    await bus.close();
    assert.equal(monitor.reading.state.homed, false);
    assert.ok(share > 0 && share <= 0.1, String(share));
  });
});
