import { busLabel, linkIs } from "../common/editor/bus-rows";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { PROPERTIES } from "./properties";

const BAUD_RATES = [9600, 19200, 38400, 57600, 115200];

export const spec: NodeSpec = {
  rows: [
    ...formRows(PROPERTIES, {
      baudRate: { icon: "tachometer", usual: BAUD_RATES, hint: "hint.baudRate" },
      parity: { icon: "check-square-o", shown: linkIs("serial"), rare: true },
      stopBits: { icon: "step-forward", shown: linkIs("serial"), rare: true },
      echo: { icon: "reply", shown: linkIs("serial", "tcp"), rare: true },
    }),
    BUS_TOOLS,
  ],
  label: busLabel,
};
