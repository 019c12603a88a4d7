import type { ModelInfo } from "../../common/admin/api";
import { knownModels } from "../../common/editor/devices";
import { setChoices } from "../../common/editor/widgets";
import type { Detail, DeviceView } from "../api";
import { bar, box, buttons, field, figure, headline, hint, plainButton, redraw, say } from "./parts";
import { section, stateWord, textInput, type View } from "./parts";
import { needingWrite } from "./permission";
import { plot } from "./plot";
import { Outcome } from "./tasks";
import { texts } from "./texts";

/** What the plunger is doing, as one of the state words. */
export function pumpStatus({ stroke, state }: DeviceView): string | undefined {
  if (stroke) return "moving";
  return state?.status === "idle" && !state.homed ? "not-homed" : state?.status;
}

function curvePlot(curve: Detail["curve"]): JQuery {
  if (!curve) return hint(texts.noCurve());
  return plot(curve, { ends: ["0 ms", `${Math.round(curve.at(-1)?.[0] ?? 0)} ms`], leastSpan: 10 });
}

function queueSection(device: string): { element: JQuery; update(detail: Detail): void } {
  const outcome = new Outcome();
  const holder = box("");
  let since: number | undefined;
  const free = needingWrite(plainButton("unlock", texts.free())).on("click", () => {
    const request = { device, since };
    outcome.confirm(texts.freeAsk(), () => outcome.act("free", request).then(texts.freed));
  });
  const reserved = box("lh-sb-pair", holder, free).hide();
  const list = box("");
  return {
    element: section(texts.queue(), reserved, outcome.element, list),
    update({ reservation, waiting, waitingCount }) {
      since = reservation?.since;
      reserved.toggle(reservation !== undefined);
      if (reservation)
        holder.text(say(texts.reservedBy({ ...reservation, holder: reservation.holder ?? texts.aFlow() })));
      const rows = waiting.map(({ command, seconds }) =>
        box("lh-sb-pair", box("", command), hint(texts.seconds({ seconds }))),
      );
      if (waitingCount > rows.length) rows.push(hint(texts.moreWaiting({ count: waitingCount - rows.length })));
      list.empty().append(rows.length > 0 ? rows : hint(texts.nothingWaits()));
    },
  };
}

const isProbe = ({ model }: DeviceView): boolean =>
  knownModels().some((known) => known.model === model && known.capabilities.includes("pressure"));

/** The fill, the strokes, the last curve and the queue. */
export function pumpView(device: string, { capacity = 0 }: ModelInfo): View {
  const outcome = new Outcome();
  const [head, curve, fill, queue] = [box(""), box(""), bar(), queueSection(device)];
  const volume = textInput(Math.round(capacity / 10));
  const probe = $("<select>");
  const probeField = field(texts.probe(), probe).hide();
  const dose = async (task: "aspirate" | "dispense", value: unknown): Promise<{ volume: number }> => ({
    volume: await outcome.act(task, { device, value, probe: probe.val() }),
  });
  const strokes = buttons(
    outcome.button("arrow-up", texts.aspirate(), () => dose("aspirate", volume.val()).then(texts.aspirated)),
    outcome.button("arrow-down", texts.dispense(), () => dose("dispense", volume.val()).then(texts.dispensed)),
    outcome.button("home", texts.home(), () => outcome.act("home", { device }).then(texts.homed)),
    outcome.button("angle-double-down", texts.dispenseAll(), () => dose("dispense", "all").then(texts.dispensed)),
  ).addClass("lh-sb-two");
  const controls = [head, fill.element, field(texts.volume(), volume, "µL"), probeField, strokes, outcome.element];
  return {
    element: box("", box("lh-sb-section", ...controls), section(texts.curve(), curve), queue.element),
    update(view, detail, all) {
      const status = pumpStatus(view) ?? "";
      // A pump that is not homed does not know what it holds.
      const held = view.state?.homed ? view.state.held : undefined;
      const tone = status === "moving" ? "lh-sb-busy" : status === "idle" ? "" : "lh-sb-warn";
      redraw(head, [held, status], () =>
        headline(figure(held), texts.ofCapacity({ capacity }), stateWord(status), tone),
      );
      fill.set((held ?? 0) / capacity);
      const probes = all.filter(isProbe).map(({ id, title }) => ({ value: id, label: title }));
      const chosen = String(probe.val() ?? "");
      setChoices(probe, [{ value: "", label: say(texts.noProbe()) }, ...probes], chosen);
      probeField.toggle(probes.length > 0 || chosen !== "");
      if (!detail) return;
      redraw(curve, detail.curve, curvePlot);
      queue.update(detail);
    },
  };
}
