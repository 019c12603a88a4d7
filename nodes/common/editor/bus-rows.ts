import { PROPERTIES as CAN_BUS } from "../../can-bus/properties";
import { PROPERTIES as SERIAL_BUS } from "../../serial-bus/properties";
import { BUS_TYPES, type PortInfo, ROUTES } from "../admin/api";
import { BUS_PLACE, BUS_TIMING } from "../properties/shared";
import type { Property, ValueOf } from "../properties/table";
import { ask, failureText } from "./admin";
import { otherConfigs, runs } from "./devices";
import type { Context, FormRow, RowOptions, Values } from "./spec";
import { textOr, valueOf } from "./values";
import { button, type Choice, suggest } from "./widgets";

type Link = ValueOf<typeof SERIAL_BUS.link> | ValueOf<typeof CAN_BUS.link>;

const ON_A_PORT: Link[] = ["serial", "slcan", "usb-can-a"];

export function linkOf(bus: Values): Link | undefined {
  return bus.type === "lh-can-bus" ? valueOf(CAN_BUS, "link", bus) : valueOf(SERIAL_BUS, "link", bus);
}

export function linkIs(...links: Link[]): (context: Pick<Context, "values">) => boolean {
  return ({ values }) => links.some((link) => link === linkOf(values));
}

const usesPort = linkIs(...ON_A_PORT);

function portClash({ values, t }: Context): string | undefined {
  const others = otherConfigs(values, ...BUS_TYPES).filter((bus) => usesPort({ values: bus }));
  const taken = others.some((bus) => textOr(bus.path, "") === textOr(values.path, ""));
  return taken && runs(values) && usesPort({ values }) ? t("problem.portTaken") : undefined;
}

/** Takes any typed path, so it also serves where the ports cannot be listed. */
const withPortPicker = (path: FormRow): FormRow => ({
  ...path,
  markup: (id) => `<div class="lh-line lh-wide">${path.markup(id)}</div><div class="lh-note" role="status"></div>`,
  attach(form, row) {
    const { t } = form.context();
    const note = row.find(".lh-note");
    const list = async (): Promise<Choice[]> => {
      try {
        const ports = await ask<PortInfo[]>(ROUTES.ports);
        note.text(ports.length === 0 ? t("text.noPorts") : "");
        return ports.map(({ path, description }) => ({
          value: path,
          label: description ? `${path} – ${description}` : path,
        }));
      } catch (failure) {
        note.text(failureText(failure, t));
        return [];
      }
    };
    suggest(form.input("path"), button("search").attr("aria-label", t("text.listPorts")), list);
    return path.attach(form, row);
  },
});

const LINK: RowOptions = {
  icon: "link",
  hint: ({ values, t }) => (linkOf(values) === "simulated" ? t("hint.simulated") : undefined),
};

/** How the properties that both buses have look in their forms. */
export const BUS_ROWS: [Property, RowOptions][] = [
  [SERIAL_BUS.link, LINK],
  [CAN_BUS.link, LINK],
  [
    BUS_PLACE.path,
    { icon: "usb", placeholder: "text.pathExample", shown: usesPort, problem: portClash, adapt: withPortPicker },
  ],
  [BUS_PLACE.host, { icon: "globe", shown: linkIs("tcp") }],
  [BUS_PLACE.port, { icon: "plug", shown: linkIs("tcp") }],
  [BUS_TIMING.timeout, { icon: "clock-o", hint: "hint.busTimeout" }],
  [BUS_TIMING.retries, { icon: "repeat", hint: "hint.retries" }],
  [BUS_TIMING.gap, { icon: "pause", hint: "hint.gap", rare: true }],
];

export function busLabel({ values, t }: Context): string | undefined {
  const link = linkOf(values);
  if (link === "simulated") return t("label.simulated");
  if (link === "tcp") return `${textOr(values.host, "?")}:${textOr(values.port, "?")}`;
  return link === "socketcan"
    ? textOr(values.interface, CAN_BUS.interface.default)
    : textOr(values.path, "") || undefined;
}
