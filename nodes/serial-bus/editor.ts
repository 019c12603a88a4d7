import { busLabel, linkHint, linkIs, LINKS, PATIENCE, PLACE } from "../common/editor/bus-fields";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { choice, NAME, number } from "../common/editor/fields";
import type { NodeSpec } from "../common/editor/spec";

const BAUD_RATES = [9600, 19200, 38400, 57600, 115200];

export const spec: NodeSpec = {
  fields: [
    NAME,
    choice("link", "link", LINKS["lh-serial-bus"], { hint: linkHint }),
    ...PLACE,
    number("baudRate", "tachometer", {
      value: 115200,
      min: 50,
      max: 4000000,
      step: 1,
      usual: BAUD_RATES,
      hint: "hint.baudRate",
    }),
    choice("parity", "check-square-o", ["none", "even", "odd"], { shown: linkIs("serial") }),
    choice("stopBits", "step-forward", ["1", "2"], { shown: linkIs("serial") }),
    ...PATIENCE,
    choice("echo", "reply", ["auto", "on", "off"], { shown: linkIs("serial", "tcp") }),
    BUS_TOOLS,
  ],
  label: busLabel,
};
