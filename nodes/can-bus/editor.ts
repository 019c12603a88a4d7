import { CAN_ADAPTER_BITRATES } from "../../lib/protocol/adapters/bitrates";
import { busLabel, linkIs } from "../common/editor/bus-rows";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

const onAdapter = linkIs("slcan", "usb-can-a");

function notOffered({ values, t }: Context): string | undefined {
  const isOffered = CAN_ADAPTER_BITRATES.some((offered) => offered === valueOf(PROPERTIES, "bitrate", values));
  return isOffered || !onAdapter({ values }) ? undefined : t("problem.choose");
}

export const spec: NodeSpec = {
  rows: [
    ...formRows(PROPERTIES, {
      interface: { icon: "linux", shown: linkIs("socketcan"), hint: "hint.interface" },
      bitrate: {
        icon: "tachometer",
        usual: CAN_ADAPTER_BITRATES,
        shown: onAdapter,
        problem: notOffered,
        unit: "bit/s",
      },
    }),
    BUS_TOOLS,
  ],
  label: busLabel,
};
