import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { stopProcess, temporaryFolder, until } from "../../scripts/harness/system";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts Mosquitto on a free loopback port, hands its stop to `later`, and gives its address. */
export async function startMosquitto(program: string, later: (stop: () => unknown) => void): Promise<string> {
  const port = await freePort();
  const config = join(temporaryFolder("mosquitto"), "mosquitto.conf");
  writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  const mosquitto = spawn(program, ["-c", config], { stdio: ["ignore", "ignore", "pipe"] });
  later(() => stopProcess(mosquitto));
  let log = "";
  mosquitto.stderr.on("data", (text) => (log += text));
  await until(
    () => `Mosquitto:\n${log}`,
    () => log.includes("running"),
  );
  return `mqtt://127.0.0.1:${port}`;
}
