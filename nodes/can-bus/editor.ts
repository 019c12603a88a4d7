import { isBlank } from "../../lib/input/quantity";
import { CAN_ADAPTER_BITRATES } from "../../lib/protocol/adapters/bitrates";
import { busLabel, linkHint, linkIs, LINKS, PATIENCE, PLACE } from "../common/editor/bus-fields";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { choice, NAME, number, text } from "../common/editor/fields";
import type { NodeSpec } from "../common/editor/spec";

const onAdapter = linkIs("slcan", "usb-can-a");

const BITRATE = number("bitrate", "tachometer", {
  value: 1_000_000,
  min: 5000,
  max: 1_000_000,
  step: 1,
  unit: "bit/s",
  usual: CAN_ADAPTER_BITRATES,
  shown: onAdapter,
  problem({ values, t }) {
    const isOffered = isBlank(values.bitrate) || CAN_ADAPTER_BITRATES.includes(Number(values.bitrate));
    return isOffered || !onAdapter({ values }) ? undefined : t("problem.choose");
  },
});

export const spec: NodeSpec = {
  fields: [
    NAME,
    choice("link", "link", LINKS["lh-can-bus"], { hint: linkHint }),
    text("interface", "linux", { value: "can0", shown: linkIs("socketcan"), hint: "hint.interface" }),
    ...PLACE,
    BITRATE,
    ...PATIENCE,
    BUS_TOOLS,
  ],
  label: busLabel,
};
