import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { until } from "../../scripts/harness/system";
import { connectClient } from "../examples/mqtt-client";
import { nodeOf, readSample } from "../examples/samples";
import { startMosquitto } from "../support/mosquitto";
import { startServedSimulator } from "../support/served-simulator";
import { cleanupAfterEach, needsTool } from "../support/tools";

const RESEND_MS = 300;

/** How a command ended, by its own answer or by what a resend was told. */
const outcomeOf = (answer): string => answer.first?.outcome ?? answer.code ?? "ok";

describe("a client that resends to the MQTT sample until it has an answer", function () {
  this.timeout(300_000);
  const later = cleanupAfterEach();

  it("gets no dose twice, none late, and a true answer for each id", async function () {
    const url = await startMosquitto(needsTool(this, "mosquitto"), later);
    const simulator = await startServedSimulator();
    later(simulator.stop);
    const flows = readSample("14 MQTT");
    const link = { link: "tcp", host: "127.0.0.1", port: simulator.port, timeout: 1000 };
    Object.assign(nodeOf(flows, "lh-serial-bus", "MQTT bus"), link);
    let red = await startNodeRed({ flows, env: { LH_MQTT_URL: url, LH_BENCH: "left" } });
    later(() => red.kill());
    const client = await connectClient(url);
    later(client.close);
    const bench = client.bench("left");
    await bench.sees("online/pump", "true");

    const endings = (id: string) =>
      bench.answers().filter((answer) => answer.commandId === id && outcomeOf(answer) !== "running");
    /** Gives the first answer from now on that says how the command ended. */
    async function resend(command) {
      const known = endings(command.commandId).length;
      for (let sent = 0; endings(command.commandId).length === known; sent++) {
        assert.ok(sent < 300, `no answer to ${command.commandId}:\n${red.log()}`);
        await bench.publish(command);
        await sleep(RESEND_MS);
      }
      return endings(command.commandId)[known];
    }

    // Each dose has its own volume, by which the pump's moves are told apart.
    const doses = [];
    function newDose(name: string, expiresInMs = 250_000) {
      doses.push({ commandId: name, action: "dose", volume: 150 + doses.length, expires: Date.now() + expiresInMs });
      return doses.at(-1);
    }
    const movesOf = ({ volume }) => simulator.moves().filter((move) => move.endsWith(` ${volume} µL`));
    const begun = (stroke: string, dose) =>
      until(stroke, () => movesOf(dose).some((move) => move.startsWith(stroke)), 60_000);
    let homes = 0;
    const home = async () => assert.equal(outcomeOf(await resend({ commandId: `h${++homes}`, action: "home" })), "ok");

    async function suspend(meanwhile: () => Promise<unknown>) {
      process.kill(red.pid, "SIGSTOP");
      await meanwhile().finally(() => process.kill(red.pid, "SIGCONT"));
    }
    async function kill() {
      await red.kill();
      red = await red.restart();
    }
    const disturbances = { deploy: () => red.deploy(flows), suspend: () => suspend(() => sleep(2000)), kill };

    await home();
    for (const [name, disturb] of Object.entries(disturbances)) {
      for (const stroke of ["aspirate", "dispense"]) {
        const dose = newDose(`${name} during ${stroke}`);
        const [answer] = await Promise.all([resend(dose), begun(stroke, dose).then(disturb)]);
        if (outcomeOf(answer) !== "ok") await home();
      }
    }

    // This one waits in the socket of a suspended host until it is too late.
    const late = newDose("late", 500);
    let lateAnswer;
    await suspend(() => ((lateAnswer = resend(late)), sleep(1000)));
    assert.equal((await lateAnswer).code, "EXPIRED");

    // This one is too late by the time that the pump is free.
    const ahead = newDose("ahead");
    const aheadAnswer = resend(ahead);
    await begun("aspirate", ahead);
    assert.equal((await resend(newDose("behind", 100))).code, "EXPIRED");
    assert.equal(outcomeOf(await aheadAnswer), "ok");

    const colliding = newDose("colliding");
    const collision = begun("aspirate", colliding).then(() => simulator.play("collision"));
    assert.equal(outcomeOf((await Promise.all([resend(colliding), collision]))[0]), "COLLISION");

    // After a crash, each id still tells the same, even when it has expired meanwhile.
    await kill();
    await Promise.all(doses.map((dose) => resend({ ...dose, expires: 1 })));
    await home();
    assert.equal(outcomeOf(await resend(newDose("last"))), "ok");

    for (const dose of doses) {
      const answers = endings(dose.commandId);
      const story = JSON.stringify({ moves: movesOf(dose), answers });
      const whole = [`aspirate ${dose.volume} µL`, `dispense ${dose.volume} µL`];
      assert.deepEqual(movesOf(dose), whole.slice(0, movesOf(dose).length), story);
      assert.equal(new Set(answers.map(outcomeOf)).size, 1, story);
      for (const answer of answers) {
        if (outcomeOf(answer) === "ok") assert.deepEqual(movesOf(dose), whole, story);
        else assert.equal(answer.mayHaveMoved, movesOf(dose).length > 0, story);
      }
    }
  });
});
