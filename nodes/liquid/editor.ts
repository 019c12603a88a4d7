import { textOfError } from "../../lib/errors";
import { readLiquidClass } from "../../lib/liquid/liquid-class";
import { Phrase, render } from "../../lib/phrase";
import { editorLanguage } from "../common/editor/admin";
import { formRows } from "../common/editor/form-rows";
import { schemaProblem } from "../common/editor/schema-check";
import type { Context, FormRow, NodeSpec } from "../common/editor/spec";
import { holdsEnv } from "../common/editor/values";
import { PROPERTIES } from "./properties";

/** For a 1000 µL pump. None has been checked by weighing. */
const STARTING_POINTS = {
  aqueous: { aspirateSpeed: 200, dispenseSpeed: 300, aspirateDelay: 0.5, dispenseDelay: 0.2 },
  viscous: { aspirateSpeed: 30, dispenseSpeed: 30, aspirateDelay: 3, dispenseDelay: 2 },
  volatile: { aspirateSpeed: 300, dispenseSpeed: 400, aspirateDelay: 0, dispenseDelay: 0 },
};

const STARTING_POINT: FormRow = {
  name: "startingPoint",
  icon: "magic",
  hint: "hint.startingPoint",
  properties: {},
  markup() {
    const buttons = Object.keys(STARTING_POINTS).map(
      (name) =>
        `<button type="button" class="red-ui-button" value="${name}" data-i18n="option.startingPoint.${name}"></button>`,
    );
    return `<div class="lh-line">${buttons.join("")}</div>`;
  },
  attach(form, row) {
    for (const [name, values] of Object.entries(STARTING_POINTS)) {
      row.find(`[value="${name}"]`).on("click", () => form.set(values));
    }
    return {};
  },
};

/** The runtime's own reader judges: it skips empty rows, and checks the order of the points. */
function correctionProblem({ values: { correction }, t }: Context): string | undefined {
  if (holdsEnv(correction)) return undefined;
  try {
    return void readLiquidClass({ correction });
  } catch (error) {
    // The phrase names the liquid before its cause, which its own form need not do.
    const text = textOfError(error);
    const cause = (text instanceof Phrase && text.values.cause) || text;
    return schemaProblem(PROPERTIES.correction, correction, t) ?? render(cause, editorLanguage());
  }
}

const rows = formRows(PROPERTIES, {
  aspirateSpeed: { icon: "arrow-up", placeholder: "text.pumpsOwn" },
  dispenseSpeed: { icon: "arrow-down", placeholder: "text.pumpsOwn" },
  aspirateDelay: { icon: "hourglass-start" },
  dispenseDelay: { icon: "hourglass-end" },
  correction: {
    icon: "balance-scale",
    hint: "hint.correction",
    adapt: (row) => ({ ...row, problem: correctionProblem }),
  },
});

export const spec: NodeSpec = { rows: rows.flatMap((row) => (row.name === "name" ? [row, STARTING_POINT] : row)) };
