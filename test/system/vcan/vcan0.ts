import { existsSync } from "node:fs";
import { run } from "../../../scripts/harness/system";
import { needs, needsTool } from "../../support/tools";

export function needsVcan0(context: Mocha.Context): void {
  needs(context, "the interface vcan0", existsSync("/sys/class/net/vcan0"));
}

export const SPARE = "lhtest0";

/** Makes an interface that the test may take down, which only root can. Gives a way to run `ip link`. */
export async function needsSpareInterface(context: Mocha.Context, later: (step: () => unknown) => void) {
  const ip = needsTool(context, "ip");
  needs(context, "root", process.getuid?.() === 0);
  const ipLink = (command: string) => run(ip, ["link", ...command.split(" ")]);
  await ipLink(`add ${SPARE} up type vcan`);
  later(() => ipLink(`delete ${SPARE}`));
  return ipLink;
}
