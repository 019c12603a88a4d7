import assert from "node:assert/strict";
import { MODELS } from "../../lib/devices/registry";
import { LANGUAGES } from "../../lib/phrase";
import { STATUS_TEXTS } from "../../nodes/common/action/status-texts";
import { template } from "../../nodes/common/editor/template";
import type { Property } from "../../nodes/common/properties/table";
import { type Catalogue, catalogue, help, type NodeSource, nodeSources } from "../../scripts/build-editor";
import { useEditorStub } from "../support/editor-stub";

function flatten(tree: Catalogue, prefix = ""): [string, string][] {
  return Object.entries(tree).flatMap(([key, value]): [string, string][] =>
    typeof value === "string" ? [[prefix + key, value]] : flatten(value, `${prefix}${key}.`),
  );
}

const textsOf = (name: string, language: string) => new Map(flatten(catalogue(name, language)));
const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

const CONFIGS = [
  { id: "bus", type: "lh-serial-bus", path: "COM3" },
  { id: "can", type: "lh-can-bus", link: "simulated" },
  { id: "broken", type: "lh-device", valid: false },
  { id: "disabled", type: "lh-device", d: true },
  ...MODELS.map(({ name }) => ({ id: name, name, type: "lh-device", model: name, serialBus: "bus" })),
];

/** Good and bad values, which lead a form's checks, hints and label to each of their texts. */
function samples(name: string, property: Property): object[] {
  if (property.type === "typed")
    return ["", "1", "1,000", "all", "off"].map((text) => ({ [name]: text, [`${name}Type`]: "str" }));
  const own = {
    choice: property.type === "choice" ? property.options : [],
    reference: CONFIGS.map(({ id }) => id),
    text: ["COM3", "list-commands", "get-status", "mix", ...MODELS.map(({ name }) => name)],
    list: [[{}], [1]],
  };
  return ["", "nonsense", true, 1, 255, ...(own[property.type] ?? [])].map((value) => ({ [name]: value }));
}

/** The keys of a node's markup, and those that its form and label ask for with each sample value on each model. */
function keysUsedBy({ type, spec, properties }: NodeSource): string[] {
  const keys = new Set(captures(template(spec), /data-i18n="(?:\[\w+\])?([^"]+)"/g));
  const t = (key: string) => (keys.add(key), key);
  const all = Object.entries(properties).flatMap(([name, property]) => samples(name, property));
  const devices = "device" in properties ? MODELS.map(({ name }) => ({ device: name })) : [{ serialBus: "bus" }];
  for (const values of devices.flatMap((device) => all.map((sample) => ({ type, ...device, ...sample })))) {
    spec.label?.({ values, t });
    for (const { hint, problem } of spec.rows) {
      if (typeof hint === "string") t(hint);
      else hint?.({ values, t });
      problem?.({ values, t });
    }
  }
  const outputs = spec.palette ? (spec.palette.outputs ?? 1) : 0;
  return [
    ...keys,
    ...Array.from({ length: outputs }, (_, at) => `output.${at + 1}`),
    ...MODELS.flatMap(({ commands }) => Object.values(commands).map(({ kind }) => `group.${kind}`)),
    ...["label.palette", "palette.label.liquid_handling"],
  ];
}

// What only an open form asks for is checked in the browser, where a missing key is an error on the console.
describe("the editor's texts", () => {
  useEditorStub(CONFIGS);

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
          [...keysUsedBy(node), ...STATUS_TEXTS].filter((key) => !english.get(key)),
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
    });
  }

  it("keep each status as it is in English, under 20 characters, and translate it", () => {
    const [english, translated] = LANGUAGES.map((language) => textsOf("home", language));
    for (const status of STATUS_TEXTS) {
      assert.equal(english.get(status), status);
      assert.ok(status.length < 20, status);
      assert.match(translated.get(status), /\p{Script=Han}/u);
    }
  });
});
