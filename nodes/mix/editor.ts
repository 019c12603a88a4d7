import { allowRetained, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { SPEED, volume, volumeLabel } from "../common/editor/stroke-fields";
import { textOr } from "../common/editor/values";

const CYCLES = 3;

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [
    NAME,
    device("pump"),
    volume(),
    number("cycles", "repeat", { value: CYCLES, min: 1, max: 0xffff, step: 1 }),
    number("speed", "tachometer", SPEED),
    allowRetained(),
  ],
  label: (context) => `${volumeLabel(context).trim()} × ${textOr(context.values.cycles, CYCLES)}`,
};
