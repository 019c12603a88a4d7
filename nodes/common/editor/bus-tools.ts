import { type BusDraft, type DeviceDraft, type FoundDevice, ROUTES, type ScanRequest } from "../admin/api";
import type { TestRequest, TestResult } from "../admin/api";
import { ask, failureText } from "./admin";
import { linkOf } from "./bus-fields";
import { busOf, knownModels, modelOf, otherConfigs } from "./devices";
import type { Context, Field, OpenForm, Translate, Values } from "./spec";
import { asText, textOr } from "./values";
import { button } from "./widgets";

export const SCAN_RANGE = { from: 1, to: 8 };

function busDraft(bus: Values): BusDraft {
  const properties = ["id", "type", ...Object.keys(RED.nodes.getType(asText(bus.type)).defaults)];
  return Object.fromEntries(properties.map((name) => [name, bus[name]])) as BusDraft;
}

function deviceDraft({ model, address }: Values): DeviceDraft {
  return { model: asText(model), address: textOr(address, 1) };
}

function line(icon: string, text: string): JQuery {
  return $("<div>").append($(`<i class="fa fa-fw fa-${icon}">`), $("<span>").text(text));
}

/** Fills the device's form in. A scan cannot tell a pump's size, so that stays the user's choice. */
function adopt(form: OpenForm, { address, kind }: FoundDevice): void {
  const models = knownModels().filter((model) => model.kind === kind);
  const fits = modelOf(form.context().values)?.kind === kind;
  form.set(fits ? { address } : { address, model: models.length === 1 ? (models[0]?.model ?? "") : "" });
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
    return [line("info-circle", t(linkOf(bus) === "simulated" ? "text.nonePlayed" : "text.noneFound"))];
  return found.map((device) => {
    const row = line("check", t("text.found", { address: device.address, kind: t(`kind.${device.kind}`) }));
    if (!isDevice || device.kind === "other") return row;
    const use = button("arrow-up", t("text.use")).addClass("red-ui-button-small");
    return row.append(use.on("click", () => adopt(form, device)));
  });
}

async function test({ values, t }: Context, bus: Values): Promise<JQuery[]> {
  const isDevice = values.type === "lh-device";
  const request: TestRequest = { bus: busDraft(bus), device: isDevice ? deviceDraft(values) : undefined };
  const { link, reading } = await ask<TestResult>(ROUTES.test, request);
  const opened = line("check", t("text.opened", { link: linkOf(bus) === "simulated" ? t("label.simulated") : link }));
  if (!reading) return [opened];
  return [opened, line("check", t("text.answered", { command: reading.command, value: asText(reading.value) }))];
}

function limitInput(value: number, label: string): JQuery {
  return $('<input type="text">').attr({ placeholder: value, "aria-label": label });
}

function attach(form: OpenForm, row: JQuery, t: Translate): void {
  const result = row.find(".lh-result");
  const from = limitInput(SCAN_RANGE.from, t("text.firstAddress"));
  const to = limitInput(SCAN_RANGE.to, t("text.lastAddress"));

  const action = (icon: string, label: string, run: (bus: Values) => Promise<JQuery[]>): JQuery =>
    button(icon, label).on("click", () => {
      const { values } = form.context();
      const bus = values.type === "lh-device" ? busOf(values) : values;
      if (!bus) return void result.empty().append(line("exclamation-triangle", t("problem.oneBus")));
      const buttons = row.find(".lh-line button").prop("disabled", true);
      result.empty().append(line("spinner fa-spin", t("text.working")));
      void run(bus)
        .catch((failure: unknown) => [line("exclamation-triangle", failureText(failure, t)).addClass("lh-failure")])
        .then((lines) => {
          result.empty().append(lines);
          buttons.prop("disabled", false);
        });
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
export const BUS_TOOLS: Field = {
  name: "tools",
  properties: {},
  markup: () => '<div class="lh-line lh-tools"></div><div class="lh-result" role="status"></div>',
  attach(form, row) {
    attach(form, row, form.context().t);
    return {};
  },
};
