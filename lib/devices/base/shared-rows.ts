import { canOnly, record } from "../../protocol/compound-fields";
import { u8 } from "../../protocol/fields";
import { write } from "../../commands/command";

/** The answer to `identify`, of the pump and the probe board alike. */
export const identity = record({ address: u8(), type: canOnly("type", u8()) });

export const save = write({
  summary: "Keeps all settings through a restart.",
  ascii: { code: "U", data: "01" },
  can: { fn: 0x05, data: "01" },
});

/** The row of `set-address`. The two devices differ in the code of their ASCII reply. */
export function setAddress(replyCodes: readonly string[]): ReturnType<typeof write<number>> {
  return write({
    summary: "Moves the device to another address. Send `save` next.",
    ascii: { code: "T", replyCodes, repliesFromValue: true, ack: /^([0-9A-F]{2})?$/ },
    can: 0x06,
    value: u8({ min: 1 }),
    repeatable: false,
  });
}
