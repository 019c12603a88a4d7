import { float32, u16 } from "../../protocol/fields";
import { resultSchema, setting, table } from "../../commands/command";
import { MAX_ADDRESS, type Model } from "../base/model";

function gain(index: string, name: string, initial: number): ReturnType<typeof setting<number>> {
  return setting({
    summary: `The channel's ${name} gain.`,
    rtu: [
      { request: `06cc${index}`, reply: "copy" },
      { request: `04cc${index}0002`, reply: "0402" },
    ],
    value: u16(),
    initial,
  });
}

const address = setting({
  summary: "The board's address.",
  rtu: [
    { request: "060001", reply: "copy" },
    { request: "0300000002", reply: "0302" },
  ],
  value: u16({ min: 1, max: MAX_ADDRESS.rtu }),
  backup: false,
});

const commands = table({
  address: { ...address, set: { ...address.set, repeatable: false } },
  p: gain("01", "proportional", 400),
  i: gain("02", "integral", 3),
  d: gain("03", "derivative", 8),
  target: setting({
    summary: "The channel's target temperature.",
    rtu: [
      { request: "10cc04", reply: "copy" },
      { request: "04cc000004", reply: "0404", padding: 2 },
    ],
    value: float32({ unit: "°C", min: -273, max: 2000 }),
    initial: 25,
    backup: false,
  }),
});

export type PidBoardCommands = typeof commands;

export const PID_BOARD_MODEL = {
  name: "pid-board",
  kind: "pid-board",
  commands,
  ping: commands["get-address"],
  serialWire: "rtu",
  maxTemp: 100,
  state: { target: resultSchema(commands["get-target"]) },
} satisfies Model;
