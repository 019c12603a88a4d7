import { distance } from "fastest-levenshtein";
import { notOnWire } from "../../commands/codecs/exchange";
import type { Command } from "../../commands/command";
import { LhError } from "../../errors";
import { shown } from "../../input/quantity";
import type { Wire } from "../../protocol/frame";
import { texts } from "./device-texts";
import type { Model } from "./model";

const LONGEST_COMMAND_NAME = 60;

/** The model's row of this name. The error for an unknown name suggests the nearest of `names`. */
export function findCommand(model: Model, wire: Wire, name: string, names: () => string[]): Command {
  const command = Object.hasOwn(model.commands, name) ? model.commands[name] : undefined;
  if (command?.[wire]) return command;
  if (command) throw notOnWire(command, wire);
  const typed = name.slice(0, LONGEST_COMMAND_NAME).toLowerCase();
  const remoteness = (known: string): number => distance(typed, known) - (known.includes(typed) ? known.length : 0);
  const nearest = names().sort((a, b) => remoteness(a) - remoteness(b));
  throw new LhError(
    "UNSUPPORTED",
    texts.noSuchCommand({ model: model.name, name: shown(name), nearest: nearest.slice(0, 3) }),
  );
}
