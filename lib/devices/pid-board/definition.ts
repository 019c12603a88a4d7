import type { DeviceDefinition } from "../base/definition";
import { chineseSummaries } from "./chinese-summaries";
import { PID_BOARD_MODEL } from "./commands";
import { PidBoard } from "./pid-board";
import { SimulatedPidBoard } from "./simulated/pid-board";

export const pidBoard: DeviceDefinition<typeof PID_BOARD_MODEL> = {
  models: [PID_BOARD_MODEL],
  title: { en: "PID board", zh: "PID 板" },
  capabilities: ["target"],
  chineseSummaries,
  create: (model, options) => new PidBoard(model, options),
  simulate: (model, address, clock) => new SimulatedPidBoard(model, address, clock),
  // No standard Modbus slave answers a read of two registers with two bytes.
  recognise: ({ firstReplyBytes }) => Promise.resolve(firstReplyBytes === 2),
};
