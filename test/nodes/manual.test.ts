import assert from "node:assert/strict";
import { posix } from "node:path";
import manifest from "../../package.json";
import { buildDocs, linkHelpToDocs } from "../../scripts/build-docs";
import { buildEditor } from "../../scripts/build-editor";

describe("the manual in the package", () => {
  const pages = buildDocs();
  const targetsIn = (html) => [...html.matchAll(/ (?:href|src)="([^":]+)"/g)].map(([, target]) => decodeURI(target));
  function leadsSomewhere(target) {
    const [file, anchor] = target.split("#");
    return pages.has(file) && (!anchor || pages.get(file).includes(`id="${anchor}"`));
  }

  it("has no link or picture that leads nowhere", () => {
    const broken = [...pages]
      .filter(([file]) => file.endsWith(".html"))
      .flatMap(([file, html]) =>
        targetsIn(html)
          .filter(
            (target) =>
              !leadsSomewhere(target.startsWith("#") ? file + target : posix.join(posix.dirname(file), target)),
          )
          .map((target) => `${file}: ${target}`),
      );
    assert.deepEqual(broken, []);
  });

  it("is linked from every node's help, in both languages", async () => {
    const editor = await buildEditor();
    linkHelpToDocs(editor);
    const helps = [...editor].filter(([file]) => /\/locales\/.*\.html$/.test(file));
    assert.equal(helps.length, 2 * Object.keys(manifest["node-red"].nodes).length);
    for (const [file, html] of helps) {
      const targets = targetsIn(html).map((target) => target.replace(`${manifest.name}/`, ""));
      assert.ok(targets.length >= 2, file);
      assert.deepEqual(
        targets.filter((target) => !leadsSomewhere(target)),
        [],
        file,
      );
    }
  });
});
