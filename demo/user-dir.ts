import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ROOT } from "../scripts/root";

export const FLOW_FILE = "flows.json";

const SAMPLES = ["01 First dose", "14 MQTT", "15 Dashboard"];

/** Fills the folder with the samples on the first start only: after that the flows are the user's. */
export function prepareUserDir(): string {
  const userDir = resolve(ROOT, process.env.LH_DEMO_DIR || ".demo");
  const flowFile = join(userDir, FLOW_FILE);
  if (!existsSync(flowFile)) {
    mkdirSync(userDir, { recursive: true });
    writeFileSync(flowFile, JSON.stringify(SAMPLES.flatMap(readSample), null, 2));
  }
  return userDir;
}

function readSample(name: string): unknown[] {
  return JSON.parse(readFileSync(join(ROOT, "examples", `${name}.json`), "utf8")) as unknown[];
}
