import type { Translate } from "./spec";

/** Calls one of our admin routes. Node-RED's jQuery adds the admin root and the user's token. */
export function ask<Answer>(route: string, request?: object): Promise<Answer> {
  const post = request && { method: "POST", contentType: "application/json", data: JSON.stringify(request) };
  return Promise.resolve($.ajax({ url: route, dataType: "json", cache: false, ...post })) as Promise<Answer>;
}

/** Why `ask` failed, as text. */
export function failureText(failure: unknown, t: Translate): string {
  const { status, responseJSON } = failure as { status?: number; responseJSON?: { message?: string } };
  if (status === 401 || status === 403) return t("text.forbidden");
  return responseJSON?.message ?? t("text.unreachable");
}
