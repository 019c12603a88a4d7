import { buildSync } from "esbuild";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startNodeRed } from "../scripts/harness/node-red-process";
import { temporaryFolder } from "../scripts/harness/system";
import { type Stack } from "../scripts/harness/toolchains";
import { BareLoop } from "./bare-loop";
import { startDevices, type DeviceSetup, type Ports } from "./devices/device-process";
import { configNodes, DEFAULT_BAUD_RATE, tab } from "./flows";
import { saveProfile } from "./profile";
import { Rig } from "./rig";
import { describeRival, installRival, type Rival } from "./rivals";

export interface Options {
  /** In place of each row's own number. */
  rounds?: number;
  profile?: boolean;
}

/** One line of the table. */
export interface Figure {
  work: string;
  ours: string;
  others?: string;
}

export interface Row {
  /** On the command line. */
  name: string;
  measure(bench: Bench): Promise<Figure[]>;
}

/** How a Node-RED differs from the usual one. */
export interface Variant {
  stack?: Stack;
  settings?: object;
}

/** What holds for the whole run, and is printed beside the table. */
export interface Conditions {
  versions: Set<string>;
  lateMs: number[][];
}

const STACK: Stack = { node: 24, nodeRed: 5 };

function buildDriver(): string {
  const folder = temporaryFolder("driver");
  const entryPoints = [join(__dirname, "driver", "node.ts")];
  buildSync({ entryPoints, outfile: join(folder, "driver.js"), bundle: true, platform: "node" });
  // Node-RED loads no node without its editor file.
  writeFileSync(join(folder, "driver.html"), "");
  return folder;
}

/** Starts the rigs of one row, and ends them. Each contender gets a Node-RED of its own, with no other's nodes. */
export class Bench {
  private static driverFolder?: string;
  private readonly stops: (() => unknown)[] = [];
  private readonly rigs: Rig[] = [];
  private readonly ownRigs: Rig[] = [];
  private profiled: Rig[] = [];

  constructor(
    private readonly row: Row,
    private readonly options: Options,
    private readonly conditions: Conditions,
  ) {}

  async ours(label: string, setup: DeviceSetup, nodes: object[], variant: Variant = {}): Promise<Rig> {
    const rig = await this.start(label, setup, (ports) => [...configNodes(setup, ports), ...nodes], variant);
    this.ownRigs.push(rig);
    return rig;
  }

  async rival(label: string, setup: DeviceSetup, rival: Rival): Promise<Rig> {
    const folder = await installRival(rival.package, STACK.node);
    this.conditions.versions.add(describeRival(rival.package));
    return this.start(label, setup, ({ path }) => rival.flow(path, setup.baudRate ?? DEFAULT_BAUD_RATE), {}, [folder]);
  }

  bare(label: string, stack: Stack): Promise<Rig> {
    return this.start(label, { devices: [] }, () => [], { stack }, []);
  }

  async bareLoop(setup: DeviceSetup, request: Buffer): Promise<BareLoop> {
    const devices = await startDevices(setup);
    this.stops.push(() => devices.stop());
    const loop = new BareLoop(devices.path, request);
    this.stops.push(() => loop.close());
    return loop;
  }

  roundCount(usual: number): number {
    return this.options.rounds ?? usual;
  }

  /** Profiles begin here. */
  async warmedUp(): Promise<void> {
    if (!this.options.profile) return;
    for (const rig of this.ownRigs) await rig.call("startProfile");
    this.profiled = this.ownRigs;
  }

  /** Ends the warm-up. Each round measures every contender, and begins one further along. Gives each one's samples. */
  async alternate<Contender, Sample>(
    usualRounds: number,
    contenders: Contender[],
    measure: (contender: Contender, round: number) => Promise<Sample>,
  ): Promise<(contender: Contender) => Sample[]> {
    await this.warmedUp();
    const samples = new Map(contenders.map((contender) => [contender, [] as Sample[]]));
    for (let round = 0; round < this.roundCount(usualRounds); round++) {
      const first = round % contenders.length;
      for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
        samples.get(contender)?.push(await measure(contender, round));
      }
    }
    return (contender) => samples.get(contender) ?? [];
  }

  async close(): Promise<void> {
    try {
      for (const rig of this.profiled) saveProfile(`${this.row.name} ${rig.label}`, await rig.call("stopProfile"));
    } finally {
      this.conditions.lateMs.push(...this.rigs.flatMap(({ lateMs }) => lateMs));
      for (const stop of this.stops.reverse()) await stop();
    }
  }

  /** `packages` are loaded in place of ours. */
  private async start(
    label: string,
    setup: DeviceSetup,
    flow: (ports: Ports) => object[],
    { stack = STACK, settings }: Variant,
    packages?: string[],
  ): Promise<Rig> {
    const devices = await startDevices(setup);
    this.stops.push(() => devices.stop());
    const red = await startNodeRed({
      stack,
      flows: [tab, ...flow(devices)],
      settings: { ...settings, nodesDir: [(Bench.driverFolder ??= buildDriver()), ...(packages ?? [])] },
      userDir: packages && temporaryFolder("node-red"),
      nodeArgs: ["--expose-gc"],
    });
    this.stops.push(() => red.stop());
    const rig = new Rig(label, red, devices);
    this.rigs.push(rig);
    this.conditions.versions.add(await rig.call("versions"));
    return rig;
  }
}
