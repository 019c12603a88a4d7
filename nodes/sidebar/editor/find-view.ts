import type { Text } from "../../../lib/phrase";
import { busDraft, foundText } from "../../common/editor/bus-tools";
import { busOf, configNode, knownModels, modelOf } from "../../common/editor/devices";
import type { SearchResult } from "../api";
import { editConfig } from "./flow-edits";
import { box, buttons, formText } from "./parts";
import { Outcome } from "./tasks";
import { texts } from "./texts";

type Candidate = SearchResult["candidates"][number];

/** The search for a device that does not answer. Each find has a button that puts it into the nodes. */
export function findView(device: string): { element: JQuery; start(): void } {
  const outcome = new Outcome();
  const list = box("");

  function use({ address, kind, model, baudRate }: Candidate): Promise<void> {
    const node = configNode(device);
    const [only, second] = knownModels().filter((known) => known.kind === kind);
    const keepsModel = modelOf(node)?.kind === kind;
    if (baudRate) editConfig(busOf(node)?.id, { baudRate });
    editConfig(device, keepsModel ? { address } : { address, model: model ?? (second ? "" : only?.model) });
    list.empty();
    return Promise.resolve();
  }

  function row(candidate: Candidate): JQuery {
    const { baudRate, kind } = candidate;
    const found = foundText(candidate, formText);
    const button = outcome.button("check", formText("text.use"), async () => use(candidate));
    const text = baudRate ? texts.atBaudRate({ found, baudRate }) : found;
    return box("lh-sb-pair", box("", text), kind === "other" ? undefined : button);
  }

  const find = outcome.button("search", texts.find(), async (): Promise<Text | void> => {
    list.empty();
    outcome.progress(texts.finding());
    const bus = busOf(configNode(device));
    const { answers, candidates } = await outcome.act("find", { device, bus: bus && busDraft(bus) });
    if (answers) return texts.answersNow();
    if (candidates.length === 0) throw new Error(formText("text.noneFound"));
    list.append(candidates.map(row));
  });
  return {
    element: box("", buttons(find.addClass("lh-sb-primary")), outcome.element, list),
    start: () => find[0]?.click(),
  };
}
