import { PROPERTIES as SCAN } from "../../scan/properties";
import { type BusDraft, type DeviceDraft, type FoundDevice, ROUTES, type ScanRequest } from "../admin/api";
import type { TestRequest, TestResult } from "../admin/api";
import { ask, ASKING_MARKUP, showAnswer } from "./admin";
import { linkOf } from "./bus-rows";
import { addressOf, busOf, knownModels, modelOf, otherConfigs } from "./devices";
import type { Context, FormRow, OpenForm, Translate, Values } from "./spec";
import { asText } from "./values";
import { button, resultLine } from "./widgets";

export function busDraft(bus: Values): BusDraft {
  const properties = ["id", "type", ...Object.keys(RED.nodes.getType(asText(bus.type)).defaults)];
  return Object.fromEntries(properties.map((name) => [name, bus[name]])) as BusDraft;
}

function deviceDraft(device: Values): DeviceDraft {
  return { model: asText(device.model), address: addressOf(device) };
}

/** Fills the device's form in. A model that the user has chosen stays, if it is of the kind that was found. */
function adopt(form: OpenForm, { address, kind, model }: FoundDevice): void {
  const [first, second] = knownModels().filter((known) => known.kind === kind);
  const fits = modelOf(form.context().values)?.kind === kind;
  form.set(fits ? { address } : { address, model: model ?? (first && !second ? first.model : "") });
}

export function foundText({ address, kind, model }: FoundDevice, t: Translate): string {
  const [first, second] = knownModels().filter((known) => known.kind === kind);
  const title = first?.title ?? t("text.otherKind");
  return t(model && second ? "text.foundModel" : "text.found", { address, kind: title, model });
}

async function scan(form: OpenForm, bus: Values, range: Partial<ScanRequest>): Promise<JQuery[]> {
  const { values, t } = form.context();
  const isDevice = values.type === "lh-device";
  const neighbours = otherConfigs(values, "lh-device").filter((device) => busOf(device)?.id === bus.id);
  // The device being edited stands back for a configured one: a new device starts at an address that may be taken.
  const taken = neighbours.some((other) => deviceDraft(other).address === deviceDraft(values).address);
  const devices = [...neighbours, ...(isDevice && !taken ? [values] : [])].filter(modelOf).map(deviceDraft);
  const request: ScanRequest = { ...range, bus: busDraft(bus), devices };
  const found = await ask<FoundDevice[]>(ROUTES.scan, request);
  if (found.length === 0)
    return [resultLine("info-circle", t(linkOf(bus) === "simulated" ? "text.nonePlayed" : "text.noneFound"))];
  return found.map((device) => {
    const row = resultLine("check", foundText(device, t));
    if (!isDevice || device.kind === "other") return row;
    const use = button("arrow-up", t("text.use")).addClass("red-ui-button-small");
    return row.append(use.on("click", () => adopt(form, device)));
  });
}

async function test({ values, t }: Context, bus: Values): Promise<JQuery[]> {
  const isDevice = values.type === "lh-device";
  const request: TestRequest = { bus: busDraft(bus), device: isDevice ? deviceDraft(values) : undefined };
  const { link, reading } = await ask<TestResult>(ROUTES.test, request);
  const opened = resultLine(
    "check",
    t("text.opened", { link: linkOf(bus) === "simulated" ? t("label.simulated") : link }),
  );
  if (!reading) return [opened];
  return [opened, resultLine("check", t("text.answered", { command: reading.command, value: asText(reading.value) }))];
}

function limitInput(value: number, label: string): JQuery {
  return $('<input type="text">').attr({ placeholder: value, "aria-label": label });
}

function attach(form: OpenForm, row: JQuery, t: Translate): void {
  const result = row.find(".lh-result");
  const from = limitInput(SCAN.from.default, t("text.firstAddress"));
  const to = limitInput(SCAN.to.default, t("text.lastAddress"));

  const action = (icon: string, label: string, run: (bus: Values) => Promise<JQuery[]>): JQuery =>
    button(icon, label).on("click", () => {
      const { values } = form.context();
      const bus = values.type === "lh-device" ? busOf(values) : values;
      if (!bus) return void result.empty().append(resultLine("exclamation-triangle", t("problem.oneBus")));
      void showAnswer(row, t, run(bus));
    });

  const range = (): Partial<ScanRequest> => ({ from: asText(from.val()), to: asText(to.val()) });
  row.find(".lh-line").append(
    action("plug", t("text.test"), (bus) => test(form.context(), bus)),
    action("search", t("text.scan"), (bus) => scan(form, bus, range())),
    from,
    $('<span class="lh-unit">').text("–"),
    to,
  );
}

/** Test connection and Scan, for a bus or a device as it stands in the form. */
export const BUS_TOOLS: FormRow = {
  name: "tools",
  properties: {},
  markup: () => ASKING_MARKUP,
  attach(form, row) {
    attach(form, row, form.context().t);
    return {};
  },
};
