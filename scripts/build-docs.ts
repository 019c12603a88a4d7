import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";
import manifest from "../package.json";
import { filesUnder, read, type Output } from "./build-output";
import { ROOT } from "./root";

/** The page that tells most about a node, where that is not its entry in the node reference. */
const PAGES: Record<string, string> = {
  "serial-bus": "wiring",
  "can-bus": "wiring",
  liquid: "liquids",
  transfer: "transfers",
  continue: "transfers",
  worklist: "worklists",
  history: "journal",
  "set-temp": "heaters",
  "temp-profile": "heaters",
  command: "commands",
  settings: "settings",
  "check-curve": "pressure-curves",
  calibrate: "calibration",
  simulate: "simulator",
  request: "mqtt",
  reply: "mqtt",
};

const LINK_TEXTS: Record<string, { page: string; index: string }> = {
  "en-US": { page: "More about this node", index: "The manual" },
  "zh-CN": { page: "此节点的详细说明（英文）", index: "使用手册" },
};

const STYLE = `:root { color-scheme: light dark; }
body { font: 16px/1.55 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; }
th, td { border: 1px solid #8886; padding: 0.3rem 0.6rem; text-align: left; vertical-align: top; }
pre { background: #8882; padding: 0.8rem; overflow-x: auto; }
img { max-width: 100%; }`;

/** The id that GitHub gives a heading, so that one link works in both places. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

function render(markdown: string, home: string): string {
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === "link") token.href = String(token.href).replace(/^([^:#]+)\.md(?=#|$)/, "$1.html");
    },
    renderer: {
      heading({ depth, text, tokens }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const title = /^# (.*)/.exec(markdown)?.[1] ?? manifest.name;
  return `<!doctype html>
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width" />
<title>${title}</title>
<style>${STYLE}</style>
<nav><a href="${home}">${manifest.name}</a></nav>
${marked.parse(markdown, { async: false })}`;
}

/** The manual as web pages, which Node-RED serves from `resources/`. A lab's computer often has no internet. */
export function buildDocs(): Output<string | Buffer> {
  const output: Output<string | Buffer> = new Map([["resources/LICENSE", read("LICENSE")]]);
  for (const file of ["README.md", "README.zh-CN.md", "CHANGELOG.md", "CONTRIBUTING.md", ...filesUnder("docs")]) {
    const home = file.startsWith("docs/") ? "../README.html" : "README.html";
    if (file.endsWith(".md")) output.set(`resources/${file.replace(/md$/, "html")}`, render(read(file), home));
    else output.set(`resources/${file}`, fs.readFileSync(path.join(ROOT, file)));
  }
  return output;
}

/** Ends each node's help with links into the manual. */
export function linkHelpToDocs(editor: Output): void {
  for (const [file, help] of editor) {
    const [, name = "", language = ""] = /^dist\/nodes\/([^/]+)\/locales\/([^/]+)\/.*\.html$/.exec(file) ?? [];
    const texts = LINK_TEXTS[language];
    if (!texts) continue;
    const link = (page: string, text: string): string =>
      `<a href="resources/${manifest.name}/${page}" target="_blank">${text}</a>`;
    const page = PAGES[name] ? `docs/${PAGES[name]}.html` : `docs/nodes.html#lh-${name}`;
    const index = language === "zh-CN" ? "README.zh-CN.html" : "README.html#documentation";
    const links = `<p>${link(page, texts.page)} · ${link(index, texts.index)}</p>`;
    editor.set(file, help.replace(/<\/script>\s*$/, `${links}\n</script>\n`));
  }
}
