import { type PortInfo, ROUTES } from "../admin/api";
import { ask, failureText } from "./admin";
import { otherConfigs, runs } from "./devices";
import { number, text } from "./fields";
import type { Context, Field, Values } from "./spec";
import { optionOf, textOr } from "./values";
import { button, type Choice, suggest } from "./widgets";

export const LINKS = {
  "lh-serial-bus": ["serial", "tcp", "simulated"],
  "lh-can-bus": ["socketcan", "slcan", "usb-can-a", "tcp", "simulated"],
} as const;

type Link = (typeof LINKS)[keyof typeof LINKS][number];

const ON_A_PORT: Link[] = ["serial", "slcan", "usb-can-a"];

export function linkOf(bus: Values): Link | undefined {
  return optionOf<Link>(bus.link, LINKS[bus.type as keyof typeof LINKS]);
}

export function linkIs(...links: Link[]): (context: Pick<Context, "values">) => boolean {
  return ({ values }) => links.some((link) => link === linkOf(values));
}

const usesPort = linkIs(...ON_A_PORT);

function portClash({ values, t }: Context): string | undefined {
  const others = otherConfigs(values, ...Object.keys(LINKS)).filter((bus) => usesPort({ values: bus }));
  const taken = others.some((bus) => textOr(bus.path, "") === textOr(values.path, ""));
  return taken && runs(values) && usesPort({ values }) ? t("problem.portTaken") : undefined;
}

const PATH = text("path", "usb", {
  required: true,
  placeholder: "text.pathExample",
  shown: usesPort,
  problem: portClash,
});

/** Takes any typed path, so it also serves where the ports cannot be listed. */
const PORT_PICKER: Field = {
  ...PATH,
  markup: (id) => `<div class="lh-line lh-wide">${PATH.markup(id)}</div><div class="lh-note" role="status"></div>`,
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
    return PATH.attach(form, row);
  },
};

/** Where the bus is: a serial port, or a gateway. */
export const PLACE: Field[] = [
  PORT_PICKER,
  text("host", "globe", { required: true, shown: linkIs("tcp") }),
  number("port", "plug", { required: true, min: 1, max: 65535, step: 1, shown: linkIs("tcp") }),
];

export const PATIENCE: Field[] = [
  number("timeout", "clock-o", { value: 200, min: 1, max: 60000, unit: "ms", hint: "hint.busTimeout" }),
  number("retries", "repeat", { value: 2, min: 0, max: 20, step: 1, hint: "hint.retries" }),
];

export function linkHint({ values, t }: Context): string | undefined {
  return linkOf(values) === "simulated" ? t("hint.simulated") : undefined;
}

export function busLabel({ values, t }: Context): string | undefined {
  const link = linkOf(values);
  if (link === "simulated") return t("label.simulated");
  if (link === "tcp") return `${textOr(values.host, "?")}:${textOr(values.port, "?")}`;
  return link === "socketcan" ? textOr(values.interface, "can0") : textOr(values.path, "") || undefined;
}
