import type { Route } from "../../lib/audit";
import { isBlank } from "../../lib/input/quantity";
import { readWell } from "../../lib/input/well";
import { transfer } from "../../lib/operations/transfers/transfer";
import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { liquidAndProbe } from "../common/action/dose-node";
import { handOffsOf, wiringCheck } from "../common/action/hand-off";
import type { Message } from "../common/action/message";
import { techniqueOf } from "../common/action/technique";
import { dosingOf } from "../common/config/device-directory";
import { PROPERTIES } from "./properties";

/** Without hand-offs these properties may be another node's, such as a mail's `to`, so only plain names are noted. */
function routeOf(msg: Message, isNeeded: boolean): Route {
  const has = (name: keyof Route): boolean =>
    !isBlank(msg[name]) &&
    (isNeeded || Number.isFinite(msg[name]) || (typeof msg[name] === "string" && msg[name].length <= 100));
  const well = (name: keyof Route): string | undefined =>
    has(name) ? readWell(msg[name], `msg.${name}`).well : undefined;
  // Checked as a well is, but not respelled: the plate P01 is not P1.
  const plate = (name: keyof Route): string | undefined => well(name) && String(msg[name]).trim();
  return { from: well("from"), to: well("to"), fromPlate: plate("fromPlate"), toPlate: plate("toPlate") };
}

export = deviceAction("lh-transfer", PUMP, (setup) => {
  const { node, properties } = setup;
  const values = properties.read(PROPERTIES);
  const lookUp = liquidAndProbe(setup);
  const checkWiring = wiringCheck(setup, values.handOff);
  return {
    command: "transfer",
    effect({ job }) {
      job.details.delivered = 0;
      return "stroke";
    },
    input: values.volume,
    inputUnit: "µL",
    checkConfig: () => techniqueOf(values, lookUp().liquid),
    async run(request) {
      const { deviceNode, input: volume, msg, job, alsoHolds } = request;
      checkWiring(msg);
      const { liquid, probe } = lookUp();
      const send = (copy: Message): void => node.send([null, copy]);
      const handOff = values.handOff ? handOffsOf(setup, request, values.handOffTimeout, send) : undefined;
      const work = {
        volume,
        repeat: values.repeat,
        technique: techniqueOf(values, liquid),
        ...routeOf(msg, values.handOff),
      };
      const holder = node.name || "transfer";
      const payload = await transfer(dosingOf(deviceNode).log, { ...work, probe, handOff, holder, alsoHolds }, job);
      return { payload, unit: "µL" };
    },
  };
});
