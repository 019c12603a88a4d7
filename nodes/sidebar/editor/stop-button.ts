import { ask } from "../../common/editor/admin";
import { SIDEBAR_ROUTES as ROUTES, type StopResult } from "../api";
import { box, plainButton, say } from "./parts";
import { needingWrite } from "./permission";
import { reasonOf } from "./tasks";
import { texts } from "./texts";

/** Its outcome is a notification, which is seen whatever the sidebar shows. A failure stays until it is closed. */
export async function stopAll(): Promise<void> {
  const { stopped, unconfirmed } = await ask<StopResult>(ROUTES.stop, {}).catch((failure: unknown) => ({
    stopped: 0,
    unconfirmed: [say(texts.stopFailed({ cause: reasonOf(failure) }))],
  }));
  const lines = [
    ...unconfirmed,
    ...(stopped > 0 || unconfirmed.length === 0 ? [texts.stopped({ count: stopped })] : []),
  ];
  const content = box("", ...lines.map((line) => $("<p>").text(say(line))));
  if (unconfirmed.length === 0) return void RED.notify(content, { type: "success" });
  const close = { text: RED._("common.label.close"), click: () => notice.close() };
  const notice = RED.notify(content, { type: "error", fixed: true, buttons: [close] });
}

/** It is not blocked while it works: each click sends a stop. */
export function stopButton(): JQuery {
  return needingWrite(plainButton("stop", texts.stopAll()))
    .addClass("lh-sb-stop")
    .attr("title", say(texts.stopHint()))
    .on("click", () => void stopAll());
}
