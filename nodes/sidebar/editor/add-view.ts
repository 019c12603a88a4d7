import { sentences, type Text } from "../../../lib/phrase";
import { ROUTES, type FoundDevice, type ModelInfo, type PortInfo } from "../../common/admin/api";
import { ask } from "../../common/editor/admin";
import { busDraft, foundText } from "../../common/editor/bus-tools";
import { addressOf, busOf, knownModels, otherConfigs } from "../../common/editor/devices";
import { textOr } from "../../common/editor/values";
import { setChoices } from "../../common/editor/widgets";
import { USUAL_BAUD_RATES } from "../baud-rates";
import { addConfigs } from "./flow-edits";
import { box, buttons, field, formText, hint, section, textInput, type View } from "./parts";
import { Outcome } from "./tasks";
import { texts } from "./texts";

const RANGE = { from: 1, to: 8 };
const SIMULATED = ["ESM1000UL", "SKtemp"];

const modelsOf = (kind: string): ModelInfo[] => knownModels().filter((model) => model.kind === kind);
const newBus = (values: object): EditorNode => ({ id: RED.nodes.id(), type: "lh-serial-bus", ...values });

/** Gives the id of the first device. */
function addDevices(bus: EditorNode, devices: { model: string; address: number }[]): string | undefined {
  const names = new Set(otherConfigs({}, "lh-device").map(({ name }) => name));
  const nodes = devices.map(({ model, address }): EditorNode => {
    const { title = model, capabilities = [] } = knownModels().find((known) => known.model === model) ?? {};
    let name = title;
    for (let count = 2; names.has(name); count++) name = `${title} ${count}`;
    names.add(name);
    const offAtShutdown = capabilities.includes("off-switch");
    return { id: RED.nodes.id(), type: "lh-device", name, model, address, serialBus: bus.id, offAtShutdown };
  });
  addConfigs(RED.nodes.node(bus.id) ? nodes : [bus, ...nodes]);
  return nodes[0]?.id;
}

/** Scans a serial port, and makes the config nodes for what answers. */
export function addView(onAdded: (device: string | undefined) => void): View {
  const outcome = new Outcome();
  const ports = $('<datalist id="lh-sb-ports">');
  const path = textInput().attr({ list: ports.attr("id") ?? "", placeholder: formText("text.pathExample") });
  const list = box("");

  function add(...what: Parameters<typeof addDevices>): Promise<void> {
    onAdded(addDevices(...what));
    list.empty();
    return Promise.resolve();
  }

  async function scan(buses: EditorNode[]): Promise<Text> {
    list.empty();
    for (const bus of buses) {
      const baudRate = textOr(bus.baudRate, 115200);
      outcome.progress(texts.scanningAt({ baudRate }));
      const found = await outcome.act("scan", { ...RANGE, bus: busDraft(bus) });
      if (found.length === 0) continue;
      const known = otherConfigs({}, "lh-device").filter((device) => busOf(device)?.id === bus.id);
      const isNew = ({ address }: FoundDevice): boolean => !known.some((node) => addressOf(node) === String(address));
      const isShared = (one: FoundDevice): boolean =>
        found.some((other) => other !== one && other.address === one.address);
      const listed = found.filter((device) => isNew(device) || isShared(device));
      if (listed.length === 0) return texts.nothingNew();
      const taken = [...found.map(({ address }) => address), ...known.map((node) => Number(addressOf(node)))];
      // A pump can take only a few addresses, so it is the other one that moves.
      const toMove = found.find((device) => isShared(device) && modelsOf(device.kind).length === 1);
      list.append(toMove ? separation(bus, listed, toMove, taken) : choice(bus, listed));
      return texts.foundAt({ baudRate });
    }
    throw new Error(formText("text.noneFound"));
  }

  function separation(
    bus: EditorNode,
    found: FoundDevice[],
    { address, kind }: FoundDevice,
    taken: number[],
  ): JQuery[] {
    const model = modelsOf(kind)[0]?.model ?? "";
    let free = 2;
    while (taken.includes(free)) free++;
    const move = outcome.button("exchange", texts.moveTo({ model, address: free }), async () => {
      await outcome.act("separate", { bus: busDraft(bus), found: { model, address }, value: free });
      return sentences(texts.separated({ model, address: free }), await scan([bus]));
    });
    const rows = found.map((device) => box("lh-sb-pair", foundText(device, formText)));
    return [...rows, box("lh-sb-ask", texts.shared({ address }), buttons(move.addClass("lh-sb-primary")))];
  }

  function choice(bus: EditorNode, found: FoundDevice[]): JQuery[] {
    const rows = found.map((device) => {
      const models = modelsOf(device.kind).map(({ model }) => ({ value: model, label: model }));
      const select = $("<select>").attr("aria-label", formText("field.model"));
      const suggested = device.model ?? (models.length === 1 ? models[0]?.value : undefined);
      setChoices(select, [{ value: "", label: "–" }, ...models], suggested ?? "");
      const name = box("", foundText({ ...device, model: undefined }, formText));
      return { address: device.address, select, element: box("lh-sb-pair", name, models.length ? select : undefined) };
    });
    const confirm = outcome.button("plus", texts.addFound(), async () => {
      const chosen = rows
        .map(({ address, select }) => ({ address, model: String(select.val()) }))
        .filter(({ model }) => model);
      if (chosen.length === 0) throw new Error(formText("problem.choose"));
      return add(bus, chosen);
    });
    const note = found.some(({ kind }) => modelsOf(kind).length > 1) ? [hint(texts.checkModel())] : [];
    return [...rows.map(({ element }) => element), ...note, buttons(confirm.addClass("lh-sb-primary"))];
  }

  const scanButton = outcome.button("search", formText("text.scan"), () => {
    const port = String(path.val()).trim();
    const known = otherConfigs({}, "lh-serial-bus").find(
      (bus) => textOr(bus.link, "serial") === "serial" && bus.path === port,
    );
    return scan(known ? [known] : USUAL_BAUD_RATES.map((baudRate) => newBus({ link: "serial", path: port, baudRate })));
  });
  const simulate = outcome.button("flask", texts.simulate(), () =>
    add(
      newBus({ link: "simulated" }),
      SIMULATED.map((model, at) => ({ model, address: at + 1 })),
    ),
  );
  const port = [field(texts.port(), path), ports, buttons(scanButton)];
  return {
    element: box(
      "lh-sb-add",
      section(texts.add(), hint(texts.addHint()), ...port, outcome.element, list),
      box("lh-sb-section", hint(texts.otherWays()), buttons(simulate)),
    ),
    shown() {
      const offer = (found: PortInfo[]): void => {
        ports.empty().append(found.map((port) => new Option(port.description, port.path)));
        if (found.length === 1 && path.val() === "") path.val(found[0]?.path ?? "");
      };
      // Without a list, the path can still be typed.
      ask<PortInfo[]>(ROUTES.ports).then(offer, () => undefined);
    },
  };
}
