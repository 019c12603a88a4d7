import { Bus } from "../../lib/bus/bus";
import { SerialMedium } from "../../lib/bus/serial-medium";
import { Job } from "../../lib/devices/base/job";
import { dose } from "../../lib/devices/pump/dosing";
import { CommandIds } from "../../lib/journal/command-ids";
import { readHistory } from "../../lib/journal/history";
import { Journal } from "../../lib/journal/journal";
import { JournalMemory } from "../../lib/operations/journalling/journal-memory";
import { attachJournal } from "../../lib/operations/journalling/journalled-device";
import { runOnce } from "../../lib/operations/journalling/once";
import { HandOffs } from "../../lib/operations/transfers/hand-offs";
import { transfer } from "../../lib/operations/transfers/transfer";
import { sleep } from "../../lib/clock";
import { MemoryDisk } from "./memory-disk";
import { Rig } from "./rig";

const START = Date.parse("2026-03-01T08:00:00Z");

/** A journalled pump and probe on the virtual clock, with a needle that follows the hand-offs. It can be killed. */
export class JournalledRig {
  rig = new Rig();
  /** Nothing here uses real I/O, so time may jump sooner. */
  clock = Object.assign(this.rig.clock, { settle: () => new Promise((resolve) => process.nextTick(resolve)) });
  disk = new MemoryDisk(() => sleep(this.clock, 2));
  warnings = [];
  /** Every move of the simulated plunger, with the place of the needle. */
  moves = [];
  handOffs = [];
  /** Answers a hand-off. By default it goes on at once. */
  onHandOff = (_handOff, goOn) => goOn();
  needle = "";
  journal;
  ids;
  pump;
  probe;
  log;
  runs;
  waiting = new HandOffs();
  private messages = 0;

  static async homed() {
    const made = new JournalledRig();
    made.start();
    made.pump.unit.moved.add((move) => made.moves.push(Object.assign(move, { needle: made.needle })));
    await made.rig.do(made.pump, "home");
    made.moves.length = 0;
    return made;
  }

  /** The strokes so far, such as "aspirate 100". */
  get strokes() {
    return this.moves.map(({ stroke }) => `${stroke.name} ${stroke.value?.volume ?? stroke.value ?? ""}`.trim());
  }

  /** The µL that each place has gained. */
  get wells() {
    const wells = {};
    for (const { needle, from, to } of this.moves) wells[needle] = (wells[needle] ?? 0) + from - to;
    return wells;
  }

  get handOff() {
    const { waiting } = this;
    const send = (handOff) => {
      this.handOffs.push(handOff);
      const goOn = (failure?) => {
        if (!failure) this.needle = handOff.payload.well ?? handOff.payload.at;
        waiting.end(handOff.step, failure);
      };
      this.clock.after(1, () => waiting === this.waiting && this.onHandOff(handOff, goOn));
    };
    return { timeoutS: 60, waiting, send };
  }

  /** Ends the process with no warning, and starts the next. With `kept`, the computer loses power too. */
  async crash(kept?: (unflushed: number) => number, whileDown?: () => void) {
    this.disk = this.disk.afterCrash(kept);
    const { rig, clock } = this;
    rig.bus.connection.send = () => undefined;
    this.waiting = new HandOffs();
    await this.clock.advance(5000);
    whileDown?.();
    const medium = new SerialMedium({ baudRate: 115200, parity: "none", stopBits: 1 }, "auto");
    rig.bus = new Bus(rig.bus.connector, medium, { name: "bus", timeoutMs: 200, retries: 2, clock });
    rig.bus.traced.add((entry) => entry.direction === "tx" && rig.log.push(entry));
    this.start();
    await this.clock.advance(3000);
  }

  /** Resolves once the plunger has begun so many strokes. */
  async untilMoves(count) {
    const deadline = this.clock.now() + 30_000;
    while (this.moves.length < count && this.clock.now() < deadline) await this.clock.advance(1);
  }

  /** Starts work as a node would. The promise has the `job`. */
  send(work, commandId?, job = new Job()) {
    job.audit.commandId = commandId;
    const command = { key: commandId, messageId: String(this.messages++), payloadOf: (result) => result };
    const guarded = () => (commandId ? runOnce(this.ids, this.log, command, job, () => work(job)) : work(job));
    return this.rig.tracked(this.pump, job, async () => guarded());
  }

  dose(direction, volume, commandId?, options = {}) {
    return this.send((job) => dose(this.pump, direction, volume, job, options), commandId);
  }

  transfer(volume, { technique = {}, commandId = undefined, job = undefined, ...more } = {}) {
    return this.send((own) => transfer(this.log, { volume, technique, ...more }, own), commandId, job);
  }

  run(rows, { technique = {}, ...more } = {}) {
    const worklist = { rows: rows.map((row, index) => ({ line: index + 1, ...row })), columns: {} };
    return this.send((job) => this.runs.start({ worklist, technique, handOff: this.handOff, ...more }, job));
  }

  resume(doubtful?, more = {}) {
    const equip = (note) => ({ handOff: this.handOff, probe: note.probe && this.probe });
    return this.send((job) => this.runs.resume({ doubtful, equip, ...more }, job));
  }

  /** The result of the work. */
  end(work) {
    return this.clock.run(work);
  }

  /** The code and `msg.lh` of work that must fail. */
  async failure(work) {
    const error = await this.end(work).then(
      () => Promise.reject(new Error("the work succeeded")),
      (caught) => caught,
    );
    return { code: error.code, message: error.message, lh: work.job.details };
  }

  async history(query = {}) {
    return (await readHistory(this.journal, query)).entries;
  }

  private start() {
    const { clock, rig } = this;
    const warn = (problem) => this.warnings.push(String(problem));
    const journal = (this.journal = new Journal(this.disk, { clock, now: () => START + clock.now(), warn }));
    this.ids = new CommandIds(journal);
    this.pump = rig.add("ESM1000UL", 1, { name: "pump", memory: new JournalMemory(journal, "here") });
    this.probe = rig.add("SKtemp", 2, { name: "probe" });
    const findProbe = () => this.probe;
    attachJournal(this.probe, journal, { place: "there", findProbe });
    ({ log: this.log, runs: this.runs } = attachJournal(this.pump, journal, { place: "here", findProbe }));
  }
}
