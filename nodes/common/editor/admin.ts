import { type Language, LANGUAGES } from "../../../lib/phrase";
import type { Translate } from "./spec";
import { resultLine } from "./widgets";

/** The language of our forms: Node-RED shows the English ones in every language that we lack. */
export function editorLanguage(): Language {
  return LANGUAGES.find((language) => language === RED.i18n.lang()) ?? "en-US";
}

/** Calls one of our admin routes. Node-RED's jQuery adds the admin root and the user's token. */
export function ask<Answer>(route: string, request?: object): Promise<Answer> {
  const post = request && { method: "POST", contentType: "application/json", data: JSON.stringify(request) };
  const url = `${route}?lang=${editorLanguage()}`;
  return Promise.resolve($.ajax({ url, dataType: "json", cache: false, ...post })) as Promise<Answer>;
}

/** Why `ask` failed, as text. */
export function failureText(failure: unknown, t: Translate): string {
  const { status, responseJSON } = failure as { status?: number; responseJSON?: { message?: string } };
  if (status === 401 || status === 403) return t("text.forbidden");
  return responseJSON?.message ?? t("text.unreachable");
}

/** The markup of a row with buttons that ask the runtime, and a box for the answer. */
export const ASKING_MARKUP = '<div class="lh-line lh-tools"></div><div class="lh-result" role="status"></div>';

/** Shows the lines of an answer, or its failure, in such a row. The buttons are disabled meanwhile. */
export async function showAnswer(element: JQuery, t: Translate, answer: Promise<JQuery[]>): Promise<void> {
  const buttons = element.find(".lh-line button").prop("disabled", true);
  const result = element.find(".lh-result");
  result.empty().append(resultLine("spinner fa-spin", t("text.working")));
  const lines = await answer.catch((failure: unknown) => [
    resultLine("exclamation-triangle", failureText(failure, t)).addClass("lh-failure"),
  ]);
  result.empty().append(lines);
  buttons.prop("disabled", false);
}
