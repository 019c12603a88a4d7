import type { Clock } from "../../../lib/clock";
import { motionAt, type Move } from "../../../lib/devices/pump/simulated/move";
import type { Place } from "../../../lib/liquid/transfer-steps";

const AIR = "air";
export const DUST_UL = 1e-6;

/** So many µL of one fluid. */
interface Layer {
  fluid: string;
  ul: number;
}

/** The tip, or a well. What went in last comes out first. */
export class Vessel {
  /** The dispenses that it has had. */
  dispenses = 0;
  readonly mixes: Move[] = [];
  private readonly layers: Layer[] = [];

  get total(): number {
    return this.volumeOf(() => true);
  }

  volumeOf(isCounted: (fluid: string) => boolean): number {
    return this.layers.reduce((sum, { fluid, ul }) => sum + (isCounted(fluid) ? ul : 0), 0);
  }

  add(fluid: string, ul: number): void {
    if (ul > DUST_UL) this.layers.push({ fluid, ul });
  }

  /** Gives less where it runs dry. */
  take(wanted: number): Layer[] {
    const taken: Layer[] = [];
    while (wanted > DUST_UL && this.layers.length > 0) {
      const top = this.layers.at(-1);
      const ul = Math.min(wanted, top.ul);
      taken.push({ fluid: top.fluid, ul });
      wanted -= ul;
      if ((top.ul -= ul) <= DUST_UL) this.layers.pop();
    }
    return taken;
  }
}

/** Where the liquid really is, from the plunger's true moves and the needle's true place. It asks the product nothing. */
export class Deck {
  private readonly tip = new Vessel();
  private readonly wells = new Map<string, Vessel>();
  /** The travel that the last home fell short by. */
  leftByHome = 0;
  private place?: Place;
  private stroke?: { move: Move; countedTo: number; flowingShare: number };

  /** `travelPerUl` is the plunger's travel for one µL of the liquid. */
  constructor(
    private readonly clock: Clock,
    readonly travelPerUl: number,
  ) {}

  /** Undefined while it is over no vessel. */
  get needle(): Place | undefined {
    return this.place;
  }

  set needle(place: Place | undefined) {
    this.catchUp();
    this.place = place;
  }

  get liquidInTip(): number {
    this.catchUp();
    return this.tip.volumeOf((fluid) => fluid !== AIR);
  }

  /** A source's vessel has only what was put back. */
  well(name: string): Vessel {
    this.catchUp();
    if (!this.wells.has(name)) this.wells.set(name, new Vessel());
    return this.wells.get(name);
  }

  /** Through a clog only `flowingShare` of the liquid moves with the plunger. */
  begin(move: Move, flowingShare: number): void {
    this.catchUp();
    this.stroke = { move, countedTo: move.from, flowingShare };
    const { name } = move.stroke;
    if (name === "home") {
      // A pump that has lost power counts from zero, though its tip is as full as before.
      this.push(this.tip.total - move.from / this.travelPerUl, 1);
      this.leftByHome = move.to;
    }
    const well = this.place?.well === undefined ? undefined : this.well(this.place.well);
    if (well && name === "dispense") well.dispenses++;
    if (name === "mix") well?.mixes.push(move);
  }

  private catchUp(): void {
    const { stroke } = this;
    if (!stroke) return;
    const { held } = motionAt(stroke.move, this.clock.now());
    const ul = (held - stroke.countedTo) / this.travelPerUl;
    stroke.countedTo = held;
    if (ul > 0) this.draw(ul, stroke.flowingShare);
    else if (ul < 0) this.push(-ul, stroke.flowingShare);
  }

  private draw(ul: number, share: number): void {
    const { at, well = at } = this.place ?? {};
    let layers: Layer[] = [];
    if (at === "destination") layers = this.well(well).take(ul * share);
    else if (at === "source" || at === "wash") layers = [{ fluid: well, ul: ul * share }];
    const missing = layers.reduce((rest, layer) => rest - layer.ul, ul);
    this.tip.add(AIR, missing);
    for (const layer of layers) this.tip.add(layer.fluid, layer.ul);
  }

  private push(ul: number, share: number): void {
    const name = this.place?.well ?? this.place?.at ?? "the floor";
    for (const layer of this.tip.take(ul)) if (layer.fluid !== AIR) this.well(name).add(layer.fluid, layer.ul * share);
  }
}
