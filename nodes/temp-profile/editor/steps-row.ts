import { isBlank, readNumber } from "../../../lib/input/quantity";
import { PROFILE_LIMITS, readSteps, type ProfileStep } from "../../../lib/operations/temperature-profile-steps";
import type { Schema } from "../../../lib/protocol/schema";
import { configNode, deviceModel } from "../../common/editor/devices";
import { schemaInput } from "../../common/editor/schema-input";
import type { Context, Control, FormRow, OpenForm, RowOptions, Values } from "../../common/editor/spec";
import { fixedValue } from "../../common/editor/typed-row";
import { asText, attempt, holdsEnv, same, valueOf } from "../../common/editor/values";
import { isSavedList, PROPERTIES } from "../properties";
import { plot } from "./plot";

const TABLE: Schema = {
  type: "list",
  maxItems: PROFILE_LIMITS.steps,
  item: {
    type: "record",
    fields: {
      temperature: { type: "number", ...PROFILE_LIMITS.temperature },
      hold: { type: "number", ...PROFILE_LIMITS.hold },
      rate: { type: "number", ...PROFILE_LIMITS.rate },
    },
  },
};

function withListType(values: Values): Values {
  return isSavedList(values.steps) ? { ...values, steps: asText(values.steps), stepsType: "json" } : values;
}

const fixedList = (values: Values): unknown => fixedValue(withListType(values), "steps");

/** The steps, where the form itself gives them and they are good. */
export function fixedSteps(values: Values): ProfileStep[] | undefined {
  const list = fixedList(values);
  return list === undefined ? undefined : attempt(() => readSteps(list));
}

function stepsProblem({ values, t }: Context): string | undefined {
  const list = fixedList(values);
  if (list === undefined || holdsEnv(list)) return undefined;
  const steps = fixedSteps(values);
  if (!steps) {
    const bad = Array.isArray(list) ? list.findIndex((step) => !attempt(() => readSteps([step]))) : -1;
    return bad < 0 ? t("problem.steps", { max: PROFILE_LIMITS.steps }) : t("problem.step", { step: bad + 1 });
  }
  const limit = configNode(values.device)?.maxTemp;
  const max = isBlank(limit) ? deviceModel(values)?.maxTemp : attempt(() => readNumber(limit, "", "°C"));
  const tooHot = steps.findIndex(({ temperature }) => temperature > (max ?? Infinity));
  return tooHot < 0 ? undefined : t("problem.tooHot", { step: tooHot + 1, max });
}

/** Puts a table and a plot under the typed input. The table and the typed input mirror each other. */
function attachTable(row: FormRow, form: OpenForm, element: JQuery): Control {
  const context = (): Context => ({ ...form.context(), values: withListType(form.context().values) });
  const typed = row.attach({ context, input: (name) => form.input(name), set: (values) => form.set(values) }, element);
  const table = $('<div class="lh-parts">').appendTo(element.find(".lh-control"));
  const figure = $('<div class="lh-parts">').insertAfter(table);
  let mirrored: unknown;
  let isWriting = false;

  function rebuild({ values, t }: Context): void {
    const rows = schemaInput(TABLE, fixedList(values), { t, nameOf: (column) => t(`column.steps.${column}`) });
    table.empty().append(rows.element);
    rows.element.on("input change", () => {
      const list = rows.read();
      // Writing refreshes the form, which must not rebuild the input that the user is typing in.
      isWriting = true;
      form.input("steps").typedInput("type", list ? "json" : "msg");
      form.input("steps").typedInput("value", list ? asText(list) : "payload");
      isWriting = false;
      mirrored = typed.read?.();
    });
  }

  function refresh(now: Context): void {
    if (isWriting) return;
    if (!same(mirrored, typed.read?.())) rebuild(now);
    mirrored = typed.read?.();
    const steps = fixedSteps(now.values);
    figure.empty().append(steps ? plot(steps, valueOf(PROPERTIES, "cycles", now.values) ?? 1, now.t) : []);
  }
  return { read: () => typed.read?.() ?? {}, refresh };
}

export const STEPS_ROW: RowOptions = {
  icon: "list-ol",
  hint: ({ values, t }) => t(fixedList(values) === undefined ? "hint.stepsFromMessage" : "hint.steps"),
  problem: stepsProblem,
  adapt: (row) => ({
    ...row,
    problem: (context) => row.problem?.({ ...context, values: withListType(context.values) }),
    attach: (form, element) => attachTable(row, form, element),
  }),
};
