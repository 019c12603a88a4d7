import type { ModelInfo } from "../../common/admin/api";
import { configNode } from "../../common/editor/devices";
import { editConfig } from "./flow-edits";
import { box, buttons, download, field, folded, hint, plainButton, say, section, textInput, type View } from "./parts";
import { Outcome } from "./tasks";
import { texts } from "./texts";

const FACTORY_ADDRESS = 1;

function addressSection(device: string): Required<Pick<View, "element" | "update">> {
  const outcome = new Outcome();
  const [from, to] = [textInput(), textInput()];
  const change = outcome.button("exchange", texts.changeAddress(), async () => {
    const { to: address, saved } = await outcome.act("address", { device, from: from.val(), value: to.val() });
    const moved = (saved ? texts.movedAndSaved : texts.moved)({ address });
    try {
      editConfig(configNode(device)?.id, { address });
    } catch (error) {
      throw new Error(`${say(moved)} ${(error as Error).message}`, { cause: error });
    }
    return moved;
  });
  const fields = [field(texts.presentAddress(), from), field(texts.newAddress(), to)];
  let suggestedFor: string | undefined;
  return {
    element: section(texts.changeAddress(), hint(texts.addressHint()), ...fields, buttons(change), outcome.element),
    update({ address = FACTORY_ADDRESS, answering, bus }, _detail, all) {
      const isSilent = answering === "silent";
      if (suggestedFor === `${address} ${isSilent}` || from.add(to).is(":focus")) return;
      suggestedFor = `${address} ${isSilent}`;
      let free = FACTORY_ADDRESS + 1;
      while (all.some((other) => other.bus === bus && other.address === free)) free++;
      // A device that is silent at the address in its node is most likely still where the factory put it.
      const isAway = isSilent && address !== FACTORY_ADDRESS;
      from.val(isAway ? FACTORY_ADDRESS : address);
      to.val(isAway ? address : free);
    },
  };
}

function checkSection(device: string): JQuery {
  const outcome = new Outcome();
  const report = $('<textarea class="lh-sb-log" readonly wrap="off">').attr("aria-label", say(texts.check())).hide();
  const save = plainButton("download", texts.download()).hide();
  save.on("click", () => download("hardware-check.txt", String(report.val())));
  const run = async (): Promise<void> => {
    report.add(save).hide();
    report.val(await outcome.read("check", { device }));
    report.add(save).show();
  };
  const actions = buttons(outcome.button("stethoscope", texts.runCheck(), run, { onlyReads: true }), save);
  return section(texts.check(), hint(texts.checkHint()), actions, outcome.element, report);
}

/** The change of address, the hardware check and the frames on the device's bus. */
export function toolsView(device: string, { commands }: ModelInfo): View {
  const address = commands.some(({ name }) => name === "set-address") ? addressSection(device) : undefined;
  const log = box("lh-sb-log");
  const hold = $('<input type="checkbox">');
  const frames = folded(texts.frames(), log, $('<label class="lh-sb-check">').append(hold, box("", texts.hold())));
  return {
    element: box("", address?.element, checkSection(device), frames),
    wants: () => (frames.prop("open") ? "frames" : undefined),
    update(view, detail, all) {
      address?.update(view, detail, all);
      if (detail?.frames && !hold.prop("checked")) log.text(detail.frames.join("\n")).scrollTop(1e6);
    },
  };
}
