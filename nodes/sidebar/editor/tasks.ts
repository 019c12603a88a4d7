import { sentences, type Text } from "../../../lib/phrase";
import { ask, failureText } from "../../common/editor/admin";
import { resultLine } from "../../common/editor/widgets";
import { SIDEBAR_ROUTES as ROUTES, type Actions, type Reads, type TaskState } from "../api";
import { box, buttons, formText, plainButton, say } from "./parts";
import { needingWrite } from "./permission";
import { texts } from "./texts";

const TRIES = 3;
const ASK_AGAIN_MS = 300;
/** A button stays blocked for at least the time of a double click. */
const DOUBLE_CLICK_MS = 500;

const pause = (ms: number): Promise<void> => new Promise((resolve) => window.setTimeout(resolve, ms));

/** `crypto.randomUUID` is missing on a page without HTTPS. */
function newId(): string {
  const words = [...crypto.getRandomValues(new Uint32Array(4))];
  return `sidebar-${words.map((word) => word.toString(36)).join("")}`;
}

/** Sends the same request again where no answer came. Its id makes that safe. */
async function askPatiently<Result>(route: string, request: object): Promise<TaskState<Result>> {
  for (let tries = 1; ; tries++) {
    try {
      return await ask<TaskState<Result>>(route, request);
    } catch (failure) {
      const { status = 0 } = failure as { status?: number };
      if (status >= 400 && status < 500) throw failure;
      if (tries === TRIES) throw new Error(say(texts.outcomeUnknown()), { cause: failure });
      await pause(ASK_AGAIN_MS);
    }
  }
}

export function reasonOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : failureText(failure, formText);
}

/** The place where the outcome of a group of buttons is shown. */
export class Outcome {
  readonly element = box("lh-sb-outcome").attr("role", "status");
  private warnings: string[] = [];

  /** Runs a task that needs the write permission. A failure is thrown as an error with the text to show. */
  act<Name extends keyof Actions>(task: Name, request: object): Promise<Actions[Name]> {
    return this.follow(ROUTES.act, { ...request, task });
  }

  read<Name extends keyof Reads>(task: Name, request: object): Promise<Reads[Name]> {
    return this.follow(ROUTES.read, { ...request, task });
  }

  /** Shows that the work is under way, and then the text that it gives, or why it failed. */
  async show(work: () => Promise<Text | void>): Promise<void> {
    this.progress(texts.working());
    const lines = await work().then(
      (text) => (text ? [resultLine("check", say(text)).addClass("lh-sb-good")] : []),
      (failure: unknown) => [resultLine("exclamation-triangle", reasonOf(failure)).addClass("lh-sb-bad")],
    );
    const warnings = this.warnings.splice(0).map((text) => resultLine("info-circle", text).addClass("lh-sb-warn"));
    this.element.empty().append(lines, warnings);
  }

  progress(text: Text): void {
    this.element.empty().append(resultLine("spinner fa-spin", say(text)));
  }

  /** A button that is blocked while its work runs, so that a double click does it once. */
  button(icon: string, label: Text, work: () => Promise<Text | void>, { onlyReads = false } = {}): JQuery {
    const element = onlyReads ? plainButton(icon, label) : needingWrite(plainButton(icon, label));
    return element.on("click", ({ detail = 0 }) => {
      if (detail > 1) return;
      element.prop("disabled", true);
      void Promise.all([this.show(work), pause(DOUBLE_CLICK_MS)]).then(() => element.prop("disabled", false));
    });
  }

  /** Asks first, for what cannot be undone. */
  confirm(question: Text, work: () => Promise<Text | void>): void {
    const no = plainButton("times", texts.no()).on("click", () => this.element.empty());
    this.element.empty().append(box("lh-sb-ask", question, buttons(this.button("check", texts.yes(), work), no)));
  }

  private async follow<Result>(route: string, request: object): Promise<Result> {
    const id = newId();
    let state = await askPatiently<Result>(route, { ...request, id });
    while (state.is === "running") {
      await pause(ASK_AGAIN_MS);
      state = await askPatiently<Result>(ROUTES.task, { id });
    }
    if (state.warning && !this.warnings.includes(state.warning)) this.warnings.push(state.warning);
    if (state.is === "done") return state.result;
    const { code, message, mayHaveMoved } = state.failure;
    throw new Error(`${say(mayHaveMoved ? sentences(message, texts.mayHaveMoved()) : message)} [${code}]`);
  }
}
