import type { RunView } from "../api";
import { bar, box, buttons, headline, hint, plainButton, redraw, say, stateWord, type View } from "./parts";
import { legend, plateMap } from "./plate-map";
import { needingWrite } from "./permission";
import { Outcome } from "./tasks";
import { texts } from "./texts";

const TONES: Partial<Record<RunView["state"], string>> = {
  running: "lh-sb-busy",
  paused: "lh-sb-warn",
  unfinished: "lh-sb-warn",
  done: "lh-sb-good",
};

/** The pump's run, as a plate that fills up. */
export function worklistView(device: string): View {
  const outcome = new Outcome();
  let runId: string | undefined;
  const command = (task: "pause" | "resume", value?: string) => () => outcome.act(task, { device, runId, value });
  const pause = outcome.button("pause", texts.pause(), command("pause"));
  const resume = outcome.button("play", texts.resume(), command("resume"));
  const cancel = needingWrite(plainButton("times", texts.cancel()));
  cancel.on("click", () => {
    const request = { device, runId };
    outcome.confirm(texts.cancelAsk(), () => outcome.act("cancel", request));
  });
  const question = box("");
  const choices = buttons(
    outcome.button("step-forward", texts.skip(), command("resume", "skip")),
    outcome.button("repeat", texts.repeat(), command("resume", "repeat")),
  );
  const doubt = box("lh-sb-ask", question, choices);
  const [head, plates, name, progress] = [box(""), box("lh-sb-section"), hint(""), bar()];
  const controls = buttons(pause, resume, cancel).addClass("lh-sb-two");
  const top = box("lh-sb-section", head, progress.element, name, doubt, controls, outcome.element);
  const [shown, none] = [box("", top, plates).hide(), box("lh-sb-section", hint(texts.noRun())).hide()];

  function show({ state, done, total, doubtful, rowsNotShown, ...run }: RunView): void {
    const waits = state === "paused" || state === "unfinished";
    name.text((runId = run.runId));
    redraw(head, [done, total, state], () =>
      headline(`${done}`, texts.ofRows({ total }), stateWord(state), TONES[state]),
    );
    progress.set(done / total);
    pause.toggle(state === "running");
    resume.toggle(waits && !doubtful);
    cancel.toggle(waits || state === "running");
    doubt.toggle(waits && doubtful !== undefined);
    if (doubtful) {
      const { line, volume, to = "–", delivered = 0 } = doubtful;
      question.text(say(texts.doubt({ line, volume, to, delivered })));
    }
    const rest = rowsNotShown > 0 ? [hint(texts.rowsNotShown({ count: rowsNotShown }))] : [];
    redraw(plates, [run.plates, rowsNotShown], () => [...run.plates.map(plateMap), legend(), ...rest]);
  }

  return {
    element: box("", none, shown),
    wants: () => "worklist",
    update(_view, detail) {
      if (!detail) return;
      none.toggle(!detail.run);
      shown.toggle(detail.run !== undefined);
      if (detail.run) show(detail.run);
    },
  };
}
