import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { resultSchema, takesChannel, type Command } from "../lib/commands/command";
import type { DeviceDefinition } from "../lib/devices/base/definition";
import { stateCommand } from "../lib/devices/base/state";
import { DEFINITIONS } from "../lib/devices/registry";
import { formatBytes } from "../lib/protocol/frame";
import { toHex } from "../lib/protocol/hex";
import type { Schema } from "../lib/protocol/schema";
import { ROOT } from "./root";

const PAGE = path.join(ROOT, "docs/commands.md");
const INTRODUCTION = `# Commands

What \`lh-command\` can send, and \`lh-watch\` repeat. \`npm run docs\` writes this page from the tables in \`lib/devices\`.

A \`set-\` command takes the value shown, and its \`get-\` gives it. A command with no code on a wire is \`UNSUPPORTED\`
there. \`list-commands\` sends nothing, and gives the names that the device has on its bus.
[Unconfirmed on hardware](unconfirmed.md) lists where the manuals leave room for doubt.
`;

function describe(schema: Schema, capacity?: number): string {
  switch (schema.type) {
    case "number": {
      const range = `${schema.min} to ${schema.max === capacity ? "capacity" : schema.max}`;
      const step = schema.step && schema.step !== 1 ? ` in steps of ${schema.step}` : "";
      return `${range}${schema.unit ? ` ${schema.unit}` : ""}${step}${(schema.words ?? []).map((word) => `, or \`${word}\``).join("")}`;
    }
    case "choice":
      return schema.options.map((option) => `\`${option}\``).join(", ");
    case "record":
      return `{${Object.entries(schema.fields)
        .map(
          ([name, part]) =>
            `\`${name}\`${schema.optional?.includes(name) ? " (CAN)" : ""}: ${describe(part, capacity)}`,
        )
        .join("; ")}}`;
    case "list":
      return `up to ${schema.maxItems} of ${describe(schema.item, capacity)}`;
    default:
      return schema.type;
  }
}

function codes({ ascii, can, rtu }: Command): string[] {
  if (!rtu)
    return [ascii && `\`${ascii.code}${ascii.data ?? ""}\``, can && `\`${toHex(can.fn, 2)}\``].map(
      (code) => code ?? "–",
    );
  const bytes = rtu.request.split("cc").map((part) => formatBytes(Buffer.from(part, "hex")));
  return [`\`${bytes.join(" ch ")}\``];
}

function section({ models, title }: DeviceDefinition): string {
  const [model] = models;
  const commands = Object.values(model.commands);
  const state = stateCommand(model);
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const heading = [
    "Command",
    "Meaning",
    "Takes",
    "Gives",
    ...(model.serialWire === "rtu" ? ["RTU"] : ["ASCII", "CAN"]),
  ];
  return [
    `## ${title.en}\n`,
    `Model ${models.map(({ name }) => `\`${name}\``).join(", ")}.${commands.some(takesChannel) ? " `ch` is the channel, from 1." : ""}\n`,
    row(heading),
    row(heading.map(() => "---")),
    ...commands.map((command) =>
      row([
        `\`${command.name}\``,
        command.summary,
        command.value ? describe(command.value.schema, model.capacity) : "",
        command.kind === "read" && command.result ? describe(command.result.schema) : "",
        ...codes(command),
      ]),
    ),
    row([
      `\`${state.name}\``,
      state.summary,
      "",
      describe(resultSchema(state)),
      ...heading.slice(4).map(() => "several"),
    ]),
    "",
  ].join("\n");
}

const sections = DEFINITIONS.map(section);
const page = [INTRODUCTION, ...sections].join("\n");

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, "utf8") !== page) {
  console.error("docs/commands.md does not match the command tables. Run `npm run docs`.");
  process.exitCode = 1;
}
