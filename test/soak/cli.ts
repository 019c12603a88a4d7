import { parseArgs } from "node:util";
import { wholeOption } from "../faults/options";
import { findTool } from "../../scripts/harness/system";
import { soak } from "./soak";

const USAGE = "npm run soak -- [--seconds 600] [--redeploys 50] [--seed 1] [--log]";

async function main(): Promise<boolean> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ options: { seconds: text, redeploys: text, seed: text, log: { type: "boolean" } } });
  if (!findTool("socat")) throw new Error("The soak needs socat for its pseudo-terminal.");
  const { tally, log } = await soak({
    seconds: wholeOption(values, "seconds") ?? 600,
    redeploys: wholeOption(values, "redeploys") ?? 50,
    seed: wholeOption(values, "seed") ?? 1,
    onSample({ heapBytes, descriptors, timers }, redeploys) {
      const heap = `${(heapBytes / 1e6).toFixed(2)} MB`;
      console.log(`after ${redeploys} redeploys: heap ${heap}, ${descriptors} descriptors, ${timers} timers`);
    },
  });
  if (values.log) console.log(log);
  console.log(tally.describe());
  return tally.violations.length === 0;
}

main().then(
  (passed) => (process.exitCode = passed ? 0 : 1),
  (error) => {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exitCode = 2;
  },
);
