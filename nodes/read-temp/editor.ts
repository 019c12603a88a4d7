import { channel, hasChannels } from "../common/editor/command-fields";
import { deviceModel } from "../common/editor/devices";
import { choice, NAME, output } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { Context, NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";

const WHAT = ["measured", "target"];

function unmeasurable({ values, t }: Context): string | undefined {
  const measures = optionOf(values.what, WHAT) === "measured";
  return measures && deviceModel(values)?.kind === "pid-board" ? t("problem.noSensor") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "heater" },
  fields: [
    NAME,
    device("probe", "pid-board", "temp-meter"),
    channel(hasChannels),
    choice("what", "thermometer-half", WHAT, { problem: unmeasurable }),
    output(),
  ],
  label: ({ values, t }) => (optionOf(values.what, WHAT) === "target" ? t("label.target") : undefined),
};
