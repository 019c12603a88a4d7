import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { systemClock } from "../../../lib/clock";
import { FileDisk } from "../../../lib/journal/file-disk";
import { DAY_MS } from "../../../lib/journal/files";
import { MAX_HISTORY_ENTRIES, readHistory } from "../../../lib/journal/history";
import { historyCsv } from "../../../lib/journal/history-csv";
import { Journal } from "../../../lib/journal/journal";
import { encodeRecord } from "../../../lib/journal/record";

describe("the journal's files", () => {
  let folder, time, warnings, opened;
  beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), "lh-journal-"));
    [time, warnings, opened] = [Date.parse("2026-03-01T08:00:00Z"), [], []];
  });
  afterEach(async () => {
    for (const journal of opened) await journal.close();
    fs.rmSync(folder, { recursive: true });
  });

  function open(options = {}, at = folder) {
    const warn = (problem) => warnings.push(String(problem));
    opened.push(new Journal(new FileDisk(at), { clock: systemClock, now: () => time, warn, ...options }));
    return opened.at(-1);
  }
  const dose = (journal, value, more = {}) =>
    journal.write({
      type: "outcome",
      device: "泵",
      command: "dispense",
      value,
      outcome: "ok",
      notes: { [`n${value}`]: value },
      ...more,
    });
  const files = () =>
    fs
      .readdirSync(folder)
      .filter((name) => name.endsWith(".jsonl"))
      .sort();
  const edit = (name, change) =>
    fs.writeFileSync(join(folder, name), change(fs.readFileSync(join(folder, name), "utf8")));
  const values = async (journal, query = {}) => (await readHistory(journal, query)).entries.map(({ value }) => value);
  const notes = (journal) => [...journal.withPrefix("n")].map(([, value]) => value).sort();
  async function withDoses(...volumes) {
    const journal = open();
    for (const volume of volumes) dose(journal, volume);
    await journal.close();
  }

  it("keep the history and the notes across restarts and days", async () => {
    await withDoses(1, 2);
    const journal = open();
    dose(journal, 3, { notes: { n1: null } });
    time += DAY_MS;
    dose(journal, 4, { commandId: "x" });
    await journal.close();
    assert.deepEqual(files(), ["2026-03-01_1_000001.jsonl", "2026-03-01_1_000002.jsonl", "2026-03-02_1_000003.jsonl"]);
    const last = open();
    assert.deepEqual([await values(last), notes(last), warnings], [[1, 2, 3, 4], [2, 4], []]);
    for (const [query, expected] of [
      [{ since: time }, [4]],
      [{ until: time - 1 }, [1, 2, 3]],
      [{ commandId: "x" }, [4]],
      [{ runId: "x" }, []],
      [{ last: 3 }, [2, 3, 4]],
    ]) {
      assert.deepEqual(await values(last, query), expected);
    }
  });

  it("keep their order when the clock goes back", async () => {
    await withDoses(1);
    time -= 30 * DAY_MS;
    await withDoses(2);
    assert.deepEqual(notes(open()), [1, 2]);
  });

  for (const [damage, change, left] of [
    ["a torn last record", (text) => text.slice(0, -20), [1, 2]],
    ["a changed digit", (text) => text.replace('"value":2', '"value":7'), [1, 3]],
    ["a line of zeros", (text) => text.replace(/.*"value":2.*/, "\0".repeat(99)), [1, 3]],
    ["a lost line end", (text) => text.replace(/("value":2.*)\n/, "$1"), [1, 2, 3]],
    ["a damaged header", (text) => `#${text.slice(1)}`, [1, 2, 3]],
  ]) {
    it(`lose no more than ${damage}, and report it`, async () => {
      await withDoses(1, 2, 3);
      edit(files()[0], change);
      const journal = open();
      dose(journal, 4);
      assert.deepEqual(
        [await values(journal), notes(journal)],
        [
          [...left, 4],
          [...left, 4],
        ],
      );
      assert.match(warnings.join(), /000001.jsonl is torn or damaged at line \d/);
      assert.equal((await readHistory(journal, {})).problems.length, 1);
    });
  }

  it("take a note from the file before, where its carried copy is damaged", async () => {
    await withDoses(1);
    await withDoses(2);
    edit(files()[1], (text) => text.replace('"n1"', '"nx"'));
    assert.deepEqual(notes(open()), [1, 2]);
  });

  it("leave a file of a newer format alone, however old, and take no stale notes from before it", async () => {
    await withDoses(1);
    const newer = join(folder, "2026-03-01_1_000002.jsonl");
    const text = '{"type":"header","format":2}\n{"anything":"else"}\n';
    fs.writeFileSync(newer, text);
    assert.deepEqual([notes(open()), await values(open())], [[], [1]]);
    assert.match(warnings[0], /newer release/);
    const journal = open({ keepDays: 1 });
    for (const volume of [2, 3, 4]) {
      time += 5 * DAY_MS;
      dose(journal, volume);
      await journal.flush();
    }
    while (files().length > 3) await new Promise((resolve) => setTimeout(resolve, 5));
    assert.equal(fs.readFileSync(newer, "utf8"), text);
    assert.deepEqual([await values(journal), notes(journal)], [[4], [2, 3, 4]]);
  });

  it("are no obstacle where their folder cannot be made", async () => {
    fs.writeFileSync(join(folder, "file"), "");
    const journal = open({}, join(folder, "file", "journal"));
    dose(journal, 1);
    assert.deepEqual([await journal.flush(), notes(journal), warnings.length], [false, [1], 1]);
  });

  it("notice that they have been deleted, and begin again with the notes", async function () {
    if (process.platform === "win32") return this.skip();
    const journal = open();
    dose(journal, 1);
    fs.rmSync(folder, { recursive: true });
    assert.deepEqual([await journal.flush(), await journal.flush()], [false, true]);
    assert.deepEqual(notes(open()), [1]);
  });

  it("are kept apart for two processes, until the first has died", async () => {
    const script = `const { FileDisk } = require(${JSON.stringify(require.resolve("../../../lib/journal/file-disk"))});
      console.log(new FileDisk(${JSON.stringify(folder)}).claimWriter()); setInterval(() => {}, 1000);`;
    const other = spawn(process.execPath, ["--require", "tsx/cjs", "-e", script]);
    try {
      assert.equal(String(await once(other.stdout, "data")).trim(), "1");
      await withDoses(1);
      assert.match(warnings[0], /Another Node-RED/);
    } finally {
      other.kill("SIGKILL");
    }
    await once(other, "exit");
    await withDoses(2);
    assert.deepEqual(files(), ["2026-03-01_1_000001.jsonl", "2026-03-01_2_000001.jsonl"]);
    assert.deepEqual((await values(open())).sort(), [1, 2]);
  });

  it("refuse a query past its limit, with the way to narrow it", async () => {
    const line = encodeRecord(new Date(time).toISOString(), {
      type: "outcome",
      device: "a",
      command: "home",
      outcome: "ok",
    });
    fs.writeFileSync(join(folder, "2026-03-01_2_000001.jsonl"), line.repeat(MAX_HISTORY_ENTRIES + 1));
    await assert.rejects(values(open()), { code: "INVALID_INPUT", message: /msg.since/ });
  });
});

describe("the history as CSV", () => {
  const cellFor = async (to) =>
    parse(await historyCsv([{ time: "t", outcome: "ok", to }]), { bom: true, columns: true })[0].to;

  it("begins with the mark by which Excel knows UTF-8", async () => {
    assert.deepEqual([...Buffer.from(await historyCsv([])).subarray(0, 3)], [0xef, 0xbb, 0xbf]);
  });

  it("keeps plain text and numbers as they are", async () => {
    for (const text of ["A1", "12", "血清 5 µL", 'a "b", c\nd', "run-7"]) assert.equal(await cellFor(text), text);
    assert.match(await historyCsv([{ time: "t", outcome: "ok", value: -5 }]), /,-5,ok,/);
  });

  it("keeps a spreadsheet from running or changing text", async () => {
    for (const text of ["=1+1", "+1", "-1", "@SUM(A1)", " =A1", "＝1", "007", "1E5", "3-4", "1234567890123456"]) {
      assert.equal(await cellFor(text), `'${text}`);
    }
    assert.equal(await cellFor("a;=1"), "a;'=1");
  });
});
