import { render, type Text } from "../../../lib/phrase";
import { editorLanguage } from "../../common/editor/admin";
import { translator } from "../../common/editor/definition";
import { button } from "../../common/editor/widgets";
import type { Detail, DeviceView } from "../api";
import { stateTexts } from "./texts";

/** One tab of one device. */
export interface View {
  element: JQuery;
  /** With each overview, while it is shown. */
  update?(device: DeviceView, detail: Detail | undefined, all: DeviceView[]): void;
  /** Each time that it comes into view. */
  shown?(): void;
  /** The part of the detail that the runtime makes only on request. */
  wants?(): string | undefined;
}

/** The texts that the sidebar shares with the forms. */
export const formText = translator("lh-device");

export const say = (text: Text): string => render(text, editorLanguage());

export function stateWord(word: string): string {
  return Object.hasOwn(stateTexts, word) ? say(stateTexts[word as keyof typeof stateTexts]()) : word;
}

/** A `div` with these classes. Texts go in as text, never as markup. */
export function box(classes: string, ...content: (JQuery | Text | undefined)[]): JQuery {
  const nodes = content.flatMap((part): Node[] => {
    if (part === undefined) return [];
    return typeof part === "object" && "jquery" in part ? part.toArray() : [document.createTextNode(say(part))];
  });
  return $("<div>")
    .addClass(classes)
    .append(nodes as Element[]);
}

export const hint = (text: Text): JQuery => box("lh-sb-hint", text);
export const buttons = (...all: JQuery[]): JQuery => box("lh-sb-buttons", ...all);
export const plainButton = (icon: string, label: Text): JQuery => button(icon, say(label));

export function section(title: Text, ...content: JQuery[]): JQuery {
  return box("lh-sb-section", box("lh-sb-heading", title), ...content);
}

export function folded(title: Text, ...content: JQuery[]): JQuery {
  return $('<details class="lh-sb-section">').append($('<summary class="lh-sb-heading">').text(say(title)), content);
}

export const textInput = (value: string | number = ""): JQuery => $('<input type="text">').val(value);

export function field(label: Text, input: JQuery, unit?: string): JQuery {
  const name = $("<span>").text(say(label));
  return $('<label class="lh-sb-field">').append(name, input, unit ? $('<span class="lh-unit">').text(unit) : []);
}

/** Rebuilds an element only when its data has changed, so that a selection or a click in it is not lost. */
export function redraw<Data>(element: JQuery, data: Data, draw: (data: Data) => JQuery | JQuery[]): void {
  const signature = JSON.stringify([data]);
  if (element.data("drawn") !== signature) element.data("drawn", signature).empty().append(draw(data));
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** At most one decimal, or a dash where there is no reading. */
export function figure(value: number | undefined): string {
  return value === undefined ? "–" : String(Math.round(value * 10) / 10);
}

/** A large figure with its unit, and a state word at the right. */
export function headline(value: string, unit: Text, state: string, tone = ""): JQuery {
  return box("lh-sb-headline", box("lh-sb-figure", value), hint(unit), box(`lh-sb-badge ${tone}`, state));
}

/** A bar whose `set` takes the share that is filled. */
export function bar(): { element: JQuery; set(share: number): void } {
  const filled = box("");
  const set = (share: number): void => void filled.css("width", `${Math.max(0, Math.min(1, share)) * 100}%`);
  return { element: box("lh-sb-bar", filled), set };
}
