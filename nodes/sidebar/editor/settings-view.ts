import type { Text } from "../../../lib/phrase";
import type { ModelInfo } from "../../common/admin/api";
import { schemaInput, type SchemaInput } from "../../common/editor/schema-input";
import type { SettingView } from "../api";
import { box, buttons, download, field, folded, formText, hint, plainButton, say, textInput } from "./parts";
import type { View } from "./parts";
import { needingWrite } from "./permission";
import { Outcome } from "./tasks";
import { texts } from "./texts";

const LARGEST_BACKUP_BYTES = 1_000_000;

/** Its Write button appears once the value has been changed. */
function settingRow({ name, summary, schema, value, problem }: SettingView, target: object): JQuery {
  const outcome = new Outcome();
  const place = box("lh-sb-value");
  let input: SchemaInput;
  const fill = (held: unknown): void => {
    input = schemaInput(schema, held, { t: formText, nameOf: (part) => part });
    place.empty().append(input.element);
    place.find("input:not([aria-label]), select:not([aria-label])").attr("aria-label", name);
    needingWrite(place.find("input, select, button").not(":disabled"));
    actions.hide();
  };
  const write = outcome.button("upload", texts.write(), async () => {
    fill(await outcome.act("write", { ...target, name, value: input.read() ?? (schema.type === "list" ? [] : "") }));
    return texts.written();
  });
  const actions = buttons(write.addClass("lh-sb-primary"));
  place.on("input change", () => {
    actions.show();
    outcome.element.empty();
  });
  fill(value);
  const label = [box("lh-sb-name", name), hint(summary.replaceAll("`", ""))];
  const fault = problem === undefined ? undefined : box("lh-sb-hint lh-sb-bad", problem);
  return box("lh-sb-section", ...label, place, fault, actions, outcome.element).attr("data-setting", name);
}

/** Every setting with its value, and the backup. */
export function settingsView(device: string, { model, commands }: ModelInfo): View {
  const outcome = new Outcome();
  const list = box("");
  const channel = textInput(1).on("change", () => void outcome.show(load));
  const busy = hint(texts.passingSpeed()).addClass("lh-sb-warn").hide();
  let hasWork = false;
  let loads = 0;
  const target = (): object => ({ device, channel: channel.val() });

  async function load(): Promise<void> {
    // A row writes to the channel that it was read from.
    const [readFrom, turn] = [target(), ++loads];
    list.empty();
    busy.toggle(hasWork);
    const settings = await outcome.read("settings", readFrom);
    if (turn !== loads) return;
    const rows = (areTables: boolean): JQuery[] =>
      settings.filter(({ schema }) => (schema.type === "list") === areTables).map((each) => settingRow(each, readFrom));
    const tables = rows(true);
    list.append(rows(false), tables.length > 0 ? folded(texts.tables(), ...tables) : []);
  }

  async function restore(file: File): Promise<Text> {
    if (file.size > LARGEST_BACKUP_BYTES) throw new Error(say(texts.tooLarge()));
    try {
      const names = await outcome.act("restore", { ...target(), value: await file.text() });
      return names.length > 0 ? texts.restored({ names }) : texts.nothingDiffers();
    } finally {
      // Also after a failure, which may have come halfway.
      await load().catch(() => undefined);
    }
  }

  const chooser = $<HTMLInputElement>('<input type="file" accept=".json,application/json">').hide();
  chooser.on("change", () => {
    const file = chooser[0]?.files?.[0];
    if (file) outcome.confirm(texts.restoreAsk({ file: file.name }), () => restore(file));
    chooser.val("");
  });
  const canSave = commands.some(({ name }) => name === "save");
  const save = outcome.button("floppy-o", texts.save(), () => outcome.act("save", { device }).then(texts.saved));
  const actions = buttons(
    outcome.button("refresh", texts.reload(), load, { onlyReads: true }),
    ...(canSave ? [save] : []),
    outcome.button("download", texts.backUp(), async () => {
      download(`${model}-settings.json`, JSON.stringify(await outcome.act("backup", target()), null, 2));
      return texts.downloaded();
    }),
    needingWrite(plainButton("upload", texts.restore())).on("click", () => chooser.trigger("click")),
  ).addClass("lh-sb-two");
  const channelField = commands.some(({ takesChannel }) => takesChannel) ? field(texts.channel(), channel) : undefined;
  const saveHint = canSave ? hint(texts.saveHint()) : undefined;
  return {
    element: box("", box("lh-sb-section", channelField, actions, saveHint, busy, outcome.element), list, chooser),
    shown: () => void outcome.show(load),
    update({ stroke }, detail) {
      hasWork = stroke !== undefined || detail?.reservation !== undefined;
      if (hasWork && list.is(":empty")) busy.show();
    },
  };
}
