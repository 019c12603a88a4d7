import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../../package.json";
import { ROOT } from "../../scripts/root";
import { pack } from "../support/install";

const NODES = Object.entries(manifest["node-red"].nodes);
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

describe("the packed package", () => {
  let files: string[];

  before(async () => {
    ({ files } = await pack());
  });

  it("holds only what runs, the samples, the manual and the licence", () => {
    const needed = [
      /^dist\/(lib|nodes)\/.+\.(js|json|html|svg)$/,
      /^resources\/[^/]+\.(js|css)$/,
      /^(resources\/)?docs\/.+\.(md|html|png)$/,
      /^resources\/([\w.-]+\.html|LICENSE)$/,
      /^examples\/[^/]+\.json$/,
      /^(package\.json|LICENSE|CHANGELOG\.md|README(\.[\w-]+)?\.md)$/,
    ];
    assert.deepEqual(
      files.filter((file) => !needed.some((pattern) => pattern.test(file)) || /\.test\./.test(file)),
      [],
    );
  });

  it("holds each node's runtime, editor, texts and help in both languages, and icon", () => {
    const wanted = NODES.flatMap(([, runtime]) => {
      const editor = runtime.replace(/js$/, "html");
      const texts = ["en-US", "zh-CN"].flatMap((language) =>
        ["html", "json"].map((ending) => runtime.replace(/([^/]+)\.js$/, `locales/${language}/$1.${ending}`)),
      );
      const icons = [...read(editor).matchAll(/icon: "(lh-.+?)"/g)].map(
        ([, icon]) => `${dirname(runtime)}/icons/${icon}`,
      );
      const resources = [...read(editor).matchAll(/"resources\/@[^/]+\/[^/]+\/(.+?)"/g)].map(
        ([, name]) => `resources/${name}`,
      );
      return [runtime, editor, ...texts, ...icons, ...resources];
    });
    assert.deepEqual(
      wanted.filter((file) => !files.includes(file)),
      [],
    );
  });

  it("requires only Node's own modules and its declared dependencies", () => {
    const required = files
      .filter((file) => /^dist\/.+\.js$/.test(file))
      .flatMap((file) =>
        [...read(file).matchAll(/\b(?:require|import|__filename\))\("((?!node:|\.)(?:@[^/]+\/)?[^/"]+)/g)].map(
          ([, name]) => name,
        ),
      );
    assert.deepEqual(
      [...new Set(required)].sort(),
      Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).sort(),
    );
  });

  describe("meets the flow library's scorecard:", () => {
    it("a licence, a README, a scoped name, the keyword and declared versions", () => {
      assert.equal(manifest.license, "MIT");
      for (const file of ["LICENSE", "README.md"]) assert.ok(files.includes(file), file);
      assert.match(manifest.name, /^@[\w-]+\//);
      assert.ok(manifest.keywords.includes("node-red"));
      assert.deepEqual([manifest.engines.node, manifest["node-red"].version], [">=20", ">=4.1.0"]);
    });

    it("at most 6 dependencies", () => {
      assert.ok(Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).length <= 6);
    });

    it("each type registered by a literal name in its HTML file", () => {
      for (const [type, runtime] of NODES) {
        assert.ok(read(runtime.replace(/js$/, "html")).includes(`registerType("${type}", {`), type);
      }
    });

    it("a sample for every node", () => {
      const samples = files.filter((file) => file.startsWith("examples/"));
      const shown = new Set(samples.flatMap((file) => JSON.parse(read(file)).map(({ type }) => type)));
      assert.deepEqual(
        NODES.filter(([type]) => !shown.has(type)),
        [],
      );
    });
  });
});
