import type { Text } from "../../../lib/phrase";
import type { BusView, DeviceView, Overview } from "../api";
import { box, figure, hint, redraw, say, stateWord } from "./parts";
import { pumpStatus } from "./pump-view";
import { texts } from "./texts";

const LINKS = {
  simulated: texts.simulated,
  connecting: texts.connecting,
  open: texts.open,
  down: texts.down,
  closed: texts.down,
};

function reading(device: DeviceView): Text {
  const { state, answering, problem } = device;
  if (answering === "silent" || problem?.code === "TIMEOUT") return texts.silent();
  if (problem) return texts.fault();
  const status = pumpStatus(device);
  if (status) return status === "idle" ? `${figure(state?.held)} µL` : stateWord(status);
  return state
    ? `${state.temperature === undefined ? "→ " : ""}${figure(state.temperature ?? state.target)} °C`
    : texts.notAsked();
}

/** Green is kept for a real device that answers. */
function toneOf({ answering, problem, simulated }: DeviceView): string {
  if (problem || answering === "silent") return "bad";
  return simulated ? "simulated" : answering === "answers" ? "good" : "unknown";
}

function busRow({ name, port, link }: BusView): JQuery {
  const tone = link === "simulated" ? "lh-sb-simulated" : link === "down" || link === "closed" ? "lh-sb-bad" : "";
  const label = name ?? (link === "simulated" ? say(texts.simulatedBus()) : port);
  return box("lh-sb-bus", box("lh-sb-clipped", label).attr("title", port), box(`lh-sb-badge ${tone}`, LINKS[link]()));
}

/** Every bus with its devices, one line each. */
export class DeviceList {
  readonly element = box("lh-sb-devices");
  private revealed?: string;

  constructor(private readonly choose: (id: string) => void) {}

  update({ buses, devices }: Overview, chosen: string | undefined): void {
    const layout = devices.map(({ id, title, bus, address }) => ({ id, title, bus, address }));
    const rowsOn = (bus: string | undefined): JQuery[] =>
      devices
        .filter((device) => device.bus === bus)
        .sort((a, b) => (a.address ?? 0) - (b.address ?? 0))
        .map((device) => this.row(device));
    redraw(this.element, [buses, layout], () => {
      const broken = rowsOn(undefined);
      const rest = broken.length > 0 ? [box("lh-sb-bus", texts.notSetUp()), ...broken] : [];
      return [...buses.flatMap((bus) => [busRow(bus), ...rowsOn(bus.id)]), ...rest];
    });
    for (const element of this.element.children("button")) {
      const device = devices.find(({ id }) => id === element.dataset.device);
      if (!device) continue;
      const row = $(element).attr({ "aria-pressed": String(device.id === chosen), "data-tone": toneOf(device) });
      const [value, text] = [row.children().last(), say(reading(device))];
      if (value.text() !== text) value.text(text);
      // A device that was just added, or is being looked for, may lie below the list's edge.
      if (device.id === chosen && chosen !== this.revealed) element.scrollIntoView({ block: "nearest" });
    }
    this.revealed = chosen;
  }

  private row({ id, title, address }: DeviceView): JQuery {
    return $('<button type="button" class="lh-sb-device">')
      .attr("data-device", id)
      .append(
        box("lh-sb-dot"),
        box("lh-sb-clipped", title),
        hint(address && !/ #\d+$/.test(title) ? `#${address}` : ""),
        box("lh-sb-reading"),
      )
      .on("click", () => this.choose(id));
  }
}
