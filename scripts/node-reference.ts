import { writeFileSync } from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { messageOf } from "../lib/errors";
import type { Property } from "../nodes/common/properties/table";
import { catalogue, type Catalogue, type NodeSource, nodeSources } from "./build-editor";
import { read } from "./build-output";
import { ROOT } from "./root";

// Writes the property tables of docs/nodes.md. With --check, it fails where they are out of date.

const PAGE = "docs/nodes.md";
const START = "<!-- Generated from nodes/*/properties.ts by `npm run docs`. -->";
const END = "<!-- End of the generated part. -->";

const code = (value: string | number | boolean): string => `\`${value}\``;

function takes(property: Property): string {
  switch (property.type) {
    case "number":
    case "whole": {
      const { type, min, max, unit } = property;
      const range = max === Infinity ? `${min} or more` : `${min} to ${max}`;
      return `${range}${unit ? ` ${unit}` : ""}${type === "whole" ? ", whole" : ""}`;
    }
    case "flag":
      return "`true`, `false`";
    case "choice":
      return property.options.map(code).join(", ");
    case "text":
      return "Text";
    case "typed":
      return "A typed input";
    case "reference":
      return `The id of an ${code(property.to)}`;
    case "list": {
      const { item, maxItems } = property;
      const rows = item.type === "record" ? code(`{${Object.keys(item.fields).join(", ")}}`) : "items";
      return `A list of up to ${maxItems} ${rows}`;
    }
  }
}

function defaultOf(property: Property): string {
  if (property.type === "typed") return code("msg.payload");
  if (property.required) return "Required";
  if (property.type === "reference" || property.type === "list" || property.default === undefined) return "";
  return code(property.default) + (property.preset === undefined ? "" : `; a new node has ${code(property.preset)}`);
}

function section({ type, name, properties }: NodeSource): string {
  const labels = catalogue(name, "en-US").field as Catalogue;
  const rows = Object.entries(properties)
    .filter(([key]) => key !== "name")
    .map(
      ([key, property]) => `| ${code(key)} | ${labels[key] as string} | ${takes(property)} | ${defaultOf(property)} |`,
    );
  const table = ["| Property | In the form | Takes | Default |", "| - | - | - | - |", ...rows].join("\n");
  return `### ${code(type)}\n\n${rows.length > 0 ? table : "It has no other properties."}`;
}

async function main(): Promise<void> {
  const file = path.join(ROOT, PAGE);
  const current = read(PAGE);
  const [start, end] = [current.indexOf(START), current.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`${PAGE} has lost the comments around its generated part.`);
  const parts = [current.slice(0, start) + START, ...nodeSources().map(section), current.slice(end)];
  const page = await format(parts.join("\n\n"), { ...(await resolveConfig(file)), filepath: file });
  if (!process.argv.includes("--check")) writeFileSync(file, page);
  else if (page !== current) throw new Error(`${PAGE} does not match the property tables. Run \`npm run docs\`.`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
