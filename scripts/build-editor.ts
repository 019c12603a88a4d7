import { build } from "esbuild";
import { createRequire } from "node:module";
import path from "node:path";
import { LANGUAGES } from "../lib/phrase";
import { definition, newEditorState } from "../nodes/common/editor/definition";
import type { NodeSpec } from "../nodes/common/editor/spec";
import { template } from "../nodes/common/editor/template";
import type { PropertyTable } from "../nodes/common/properties/table";
import manifest from "../package.json";
import { filesUnder, type Output, read } from "./build-output";
import { ROOT } from "./root";

/** The editor code of all nodes is one script, which Node-RED serves from resources/ and which sets this global. */
const BUNDLE = { file: "editor.js", global: "aliquotLiquidHandling" };

export interface NodeSource {
  type: string;
  name: string;
  spec: NodeSpec;
  properties: PropertyTable;
}

export interface Catalogue {
  [key: string]: string | Catalogue;
}

export function nodeSources(): NodeSource[] {
  const load = createRequire(path.join(ROOT, "package.json"));
  return Object.entries(manifest["node-red"].nodes).map(([type, file]) => {
    const name = path.basename(file, ".js");
    const { spec } = load(`./nodes/${name}/editor.ts`) as { spec: NodeSpec };
    const { PROPERTIES } = load(`./nodes/${name}/properties.ts`) as { PROPERTIES: PropertyTable };
    return { type, name, spec, properties: PROPERTIES };
  });
}

function merge(base: Catalogue, over: Catalogue): Catalogue {
  const merged = Object.entries(over).map(([key, value]): [string, string | Catalogue] => {
    const under = base[key];
    return [key, typeof under === "object" && typeof value === "object" ? merge(under, value) : value];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** A node sees only its own catalogue, so each gets the shared texts too. */
export function catalogue(name: string, language: string): Catalogue {
  const files = [...filesUnder(`nodes/common/locales/${language}`), `nodes/${name}/locales/${language}/messages.json`];
  return files.map((file) => JSON.parse(read(file)) as Catalogue).reduce(merge);
}

/** A node's help, with each `<!-- shared: id -->` replaced by that passage of nodes/common/help/. */
export function help(name: string, language: string): string {
  const passages = read(`nodes/common/help/${language}.html`);
  return read(`nodes/${name}/locales/${language}/help.html`).replace(/<!-- shared: (\S+) -->/g, (_, id: string) => {
    const passage = new RegExp(`<template id="${id}">(.*?)</template\\s*>`, "s").exec(passages)?.[1];
    if (passage === undefined) throw new Error(`The ${language} help of ${name} asks for "${id}", which is missing.`);
    return passage.trim();
  });
}

/** The flow library reads `registerType` calls without running them: it needs literals, and fails on a spread. */
function page({ type, spec }: NodeSource): string {
  const members = Object.entries(definition(type, spec, newEditorState())).map(([key, value]) => {
    const isLiteral = typeof value === "string" || typeof value === "number";
    return `    ${key}: ${isLiteral ? JSON.stringify(value) : `${BUNDLE.global}["${type}"].${key}`},`;
  });
  return `<script src="resources/${manifest.name}/${BUNDLE.file}"></script>
<script type="text/javascript">
  RED.nodes.registerType("${type}", {
${members.join("\n")}
  });
</script>
<script type="text/html" data-template-name="${type}">
${template(spec)}
</script>
`;
}

async function bundle(nodes: NodeSource[]): Promise<string> {
  const entry = [
    'import { start } from "./common/editor/start";',
    'import css from "./common/editor/style.css";',
    'import { addSidebar } from "./sidebar/editor/sidebar";',
    'import sidebarCss from "./sidebar/editor/style.css";',
    ...nodes.map(({ name }, index) => `import { spec as spec${index} } from "./${name}/editor";`),
    `window.${BUNDLE.global} = start({ ${nodes.map(({ type }, index) => `"${type}": spec${index}`).join()} }, css + sidebarCss);`,
    "addSidebar();",
  ];
  const { outputFiles } = await build({
    stdin: { contents: entry.join("\n"), resolveDir: path.join(ROOT, "nodes") },
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    loader: { ".css": "text" },
    // Every node's page asks for the script, since the user may disable any of them.
    banner: { js: `if (!window.${BUNDLE.global}) {` },
    footer: { js: "}" },
  });
  return outputFiles.map(({ text }) => text).join("");
}

export async function buildEditor(): Promise<Output> {
  const nodes = nodeSources();
  const output: Output = new Map([[`resources/${BUNDLE.file}`, await bundle(nodes)]]);
  for (const node of nodes) {
    const { type, name, spec } = node;
    const folder = `dist/nodes/${name}`;
    output.set(`${folder}/${name}.html`, page(node));
    if (spec.palette) output.set(`${folder}/icons/${type}.svg`, read(`icons/${type}.svg`));
    for (const language of LANGUAGES) {
      output.set(`${folder}/locales/${language}/${name}.html`, help(name, language));
      output.set(`${folder}/locales/${language}/${name}.json`, JSON.stringify(catalogue(name, language)));
    }
  }
  return output;
}
