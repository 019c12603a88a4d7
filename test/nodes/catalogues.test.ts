import assert from "node:assert/strict";
import { MODELS } from "../../lib/devices/registry";
import { template } from "../../nodes/common/editor/template";
import chinese from "../../nodes/common/locales/commands.zh-CN.json";
import { type Catalogue, catalogue, help, LANGUAGES, type NodeSource, nodeSources } from "../../scripts/build-editor";
import { filesUnder, read } from "../../scripts/build-output";

function flatten(tree: Catalogue, prefix = ""): [string, string][] {
  return Object.entries(tree).flatMap(([key, value]): [string, string][] =>
    typeof value === "string" ? [[prefix + key, value]] : flatten(value, `${prefix}${key}.`),
  );
}

const textsOf = (name: string, language: string) => new Map(flatten(catalogue(name, language)));
const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

/** The members of a union of strings, which exists only in the source. */
function union(file: string, type: string): string[] {
  const members = captures(new RegExp(`type ${type} =([^;]+);`).exec(read(file))[1], /"([^"]+)"/g);
  assert.ok(members.length > 1, type);
  return members;
}

const STATUSES = [
  ...union("lib/links/link.ts", "LinkHint"),
  ...union("lib/errors.ts", "ErrorCode"),
  ...union("nodes/common/status.ts", "StatusText"),
];

const keysIn = (source: string) => captures(source, /"((?:hint|label|problem|range|text)\.\w+)"/g);

const SHARED_KEYS = [
  ...filesUnder("nodes/common/editor").flatMap((file) => keysIn(read(file))),
  ...[...union("nodes/common/api.ts", "DeviceKind"), "other"].map((kind) => `kind.${kind}`),
  ...MODELS.flatMap(({ commands }) => Object.values(commands).map(({ kind }) => `group.${kind}`)),
  ...["word.all", "word.off", "palette.label.liquid_handling"],
];

function keysUsedBy({ name, spec }: NodeSource): string[] {
  const outputs = spec.palette ? (spec.palette.outputs ?? 1) : 0;
  return [
    ...SHARED_KEYS,
    ...keysIn(read(`nodes/${name}/editor.ts`)),
    ...captures(template(spec), /data-i18n="(?:\[\w+\])?([^"]+)"/g),
    ...Array.from({ length: outputs }, (_, at) => `output.${at + 1}`),
  ];
}

describe("the editor's texts", () => {
  for (const node of nodeSources()) {
    describe(node.type, () => {
      const [english, translated] = LANGUAGES.map((language) => textsOf(node.name, language));

      it("has the same keys and parameters in both languages", () => {
        const shape = (texts: Map<string, string>) =>
          Object.fromEntries([...texts].map(([key, text]) => [key, text && captures(text, /__(\w+?)__/g).sort()]));
        assert.deepEqual(shape(translated), shape(english));
      });

      it("has every key that its form, labels and statuses use", () => {
        assert.deepEqual(
          [...keysUsedBy(node), ...STATUSES].filter((key) => !english.get(key)),
          [],
        );
      });

      it("has help in both languages", () => {
        for (const language of LANGUAGES) {
          const text = help(node.name, language);
          assert.deepEqual(captures(text, /data-help-name="([^"]+)"/g), [node.type]);
          assert.equal(/\p{Script=Han}{4}/u.test(text), language === "zh-CN", language);
          assert.doesNotMatch(text, /<!--/);
        }
        const [english, translated] = LANGUAGES.map((language) =>
          captures(help(node.name, language), /<code>([A-Z_]{4,})</g),
        );
        assert.deepEqual(translated, english);
      });

      if (!read(`nodes/${node.name}/editor.ts`).includes("`label.${")) return;
      it("has a label for each option that the label follows", () => {
        const options = captures(template(node.spec), /<option value="([^"]+)"/g);
        assert.ok(options.length > 1);
        assert.deepEqual(
          options.filter((option) => !english.has(`label.${option}`)),
          [],
        );
      });
    });
  }

  it("keep each status as it is in English, under 20 characters, and translate it", () => {
    const [english, translated] = LANGUAGES.map((language) => textsOf("home", language));
    for (const status of STATUSES) {
      assert.equal(english.get(status), status);
      assert.ok(status.length < 20, status);
      assert.match(translated.get(status), /\p{Script=Han}/u);
    }
  });

  it("describe in Chinese only commands that exist", () => {
    const described = flatten(chinese).map(([key]) => key);
    const existing = MODELS.flatMap(({ kind, commands }) =>
      Object.keys(commands).map((name) => `${kind}.${name.replace(/^[gs]et-/, "")}`),
    );
    assert.deepEqual(
      described.filter((key) => !existing.includes(key)),
      [],
    );
  });
});
