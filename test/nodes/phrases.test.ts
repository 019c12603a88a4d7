import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { Phrase, type Wording } from "../../lib/phrase";
import { filesUnder } from "../../scripts/build-output";
import { ROOT } from "../../scripts/root";

type Maker = (() => Phrase) & { wording: Wording };

const load = createRequire(__filename);
const isMaker = (value): value is Maker => typeof value === "function" && "wording" in value;
const placeholders = (text: string) => [...new Set(text.match(/\{\w+\}/g))].sort();

/** Every catalogue that a `texts.ts` or `*-texts.ts` exports. */
const catalogues = ["lib", "nodes"]
  .flatMap(filesUnder)
  .filter((file) => file.endsWith("/texts.ts") || file.endsWith("-texts.ts"))
  .flatMap((file) =>
    Object.values(load(path.join(ROOT, file)))
      .map((exported) => ({ file, makers: Object.values(exported ?? {}).filter(isMaker) }))
      .filter(({ makers }) => makers.length > 0),
  );

describe("the phrases of errors and warnings", () => {
  it("have a catalogue for each area, with a name of its own", () => {
    const areas = catalogues.map(({ makers }) => makers[0]().key.split(".")[0]);
    assert.ok(areas.includes("input") && areas.includes("properties"));
    assert.deepEqual(
      areas.filter((area, at) => areas.indexOf(area) !== at),
      [],
    );
  });

  for (const { file, makers } of catalogues) {
    it(`are in both languages, with the same placeholders, in ${file}`, () => {
      for (const make of makers) {
        const { key } = make();
        const { en, zh } = make.wording;
        assert.ok(en.trim() && zh.trim(), key);
        assert.deepEqual(placeholders(zh), placeholders(en), key);
        // A phrase that only joins values or names a property has no sentence to translate.
        const isSentence = /[a-z]+ [a-z]+ [a-z]+/i.test(en.replace(/\{\w+\}/g, "_"));
        if (isSentence) assert.match(zh, /\p{Script=Han}/u, key);
      }
    });
  }
});
