import type { Text } from "../../../lib/phrase";
import type { ModelInfo } from "../../common/admin/api";
import type { LiveState, Point } from "../api";
import { box, buttons, field, figure, headline, hint, redraw, say, section, stateWord, textInput } from "./parts";
import type { View } from "./parts";
import { plot } from "./plot";
import { Outcome } from "./tasks";
import { texts } from "./texts";

function head({ temperature, target, heater }: LiveState, measures: boolean): JQuery {
  if (!measures) return headline(`${figure(target)} °C`, texts.firstChannel(), "");
  const word = heater === undefined ? "" : say(heater ? texts.heaterOn() : texts.heaterOff());
  const aim = heater ? texts.targetIs({ celsius: figure(target) }) : "";
  return headline(`${figure(temperature)} °C`, aim, word, heater ? "lh-sb-warn" : "");
}

function otherReadings({ level, pressure, clog, duty }: LiveState): JQuery[] {
  const readings: [Text, string | undefined][] = [
    [texts.level(), level && stateWord(level)],
    [texts.pressure(), pressure?.toString()],
    [texts.clog(), clog && stateWord(clog)],
    [texts.duty(), duty === undefined ? undefined : `${duty} %`],
  ];
  return readings.flatMap(([name, value]) => (value ? [box("lh-sb-pair", hint(name), box("", value))] : []));
}

function temperaturePlot(points: Point[], target: number | undefined): JQuery {
  if (points.length < 2) return hint(texts.noPlot());
  const end = (point?: Point): string => {
    const seconds = Math.round(-(point?.[0] ?? 0));
    return seconds <= 2 ? say(texts.now()) : `−${say(texts.seconds({ seconds }))}`;
  };
  return plot(points, { ends: [end(points[0]), end(points.at(-1))], target, leastSpan: 2 });
}

/** The temperature with its plot, the target, and the board's other sensors. */
export function heaterView(device: string, { capabilities }: ModelInfo): View {
  const outcome = new Outcome();
  const [top, graph, others] = [box(""), box(""), box("lh-sb-section")];
  const target = textInput();
  const measures = capabilities.includes("measurement");
  const heat = outcome.button("fire", texts.heat(), async () =>
    texts.targetSet({ celsius: await outcome.act("heat", { device, value: target.val() }) }),
  );
  const off = outcome.button("power-off", texts.off(), () => outcome.act("off", { device }).then(texts.switchedOff));
  const switches = capabilities.includes("off-switch")
    ? [buttons(heat, off).addClass("lh-sb-two")]
    : [buttons(heat), hint(texts.noSwitch())];
  const controls = box("lh-sb-section", top, field(texts.target(), target, "°C"), ...switches, outcome.element);
  return {
    element: box("", controls, measures ? section(texts.temperature(), graph) : undefined, others),
    update({ state = {} }, detail) {
      redraw(top, state, () => head(state, measures));
      redraw(others, state, otherReadings);
      if (detail) graph.empty().append(temperaturePlot(detail.temperatures, state.heater ? state.target : undefined));
    },
  };
}
