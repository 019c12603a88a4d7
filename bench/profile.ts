import { mkdirSync, writeFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { join, relative } from "node:path";
import { ROOT } from "../scripts/root";

const FOLDER = join(ROOT, ".cache", "profiles");
const SHOWN = 25;

function placeOf({ callFrame: { functionName, url, lineNumber } }: Profiler.ProfileNode): string {
  const file = url.replace(/^.*\/node_modules\//, "").replace(/^.*\/(?=dist\/|driver\.js)/, "");
  return `${functionName || "(anonymous)"}${url && `  ${file}:${lineNumber + 1}`}`;
}

/** Most first, without the time spent idle. */
function selfTimesMs({ nodes, samples = [], timeDeltas = [] }: Profiler.Profile): [string, number][] {
  const places = new Map(nodes.map((node) => [node.id, placeOf(node)]));
  const times = new Map<string, number>();
  samples.forEach((id, index) => {
    const place = places.get(id) ?? "(unknown)";
    times.set(place, (times.get(place) ?? 0) + (timeDeltas[index + 1] ?? 0) / 1000);
  });
  times.delete("(idle)");
  return [...times].sort(([, a], [, b]) => b - a);
}

export function saveProfile(name: string, profile: Profiler.Profile): void {
  const file = join(FOLDER, `${name.replace(/\W+/g, "-")}.cpuprofile`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, JSON.stringify(profile));
  const times = selfTimesMs(profile);
  const busyMs = times.reduce((sum, [, ms]) => sum + ms, 0);
  console.error(`\n${relative(ROOT, file)}: busy for ${busyMs.toFixed(0)} ms. Self time:`);
  for (const [place, ms] of times.slice(0, SHOWN)) {
    console.error(`${((100 * ms) / busyMs).toFixed(1).padStart(6)}% ${ms.toFixed(1).padStart(8)} ms  ${place}`);
  }
}
