import { existsSync } from "node:fs";
import { needs, needsTool, run } from "../../support/tools";

export function needsVcan0(context: Mocha.Context): void {
  needs(context, "the interface vcan0", existsSync("/sys/class/net/vcan0"));
}

/** Gives a way to run `ip link`, which changes interfaces only for root. */
export function needsIpLink(context: Mocha.Context): (command: string) => Promise<string> {
  const ip = needsTool(context, "ip");
  needs(context, "root", process.getuid?.() === 0);
  return (command) => run(ip, ["link", ...command.split(" ")]);
}
