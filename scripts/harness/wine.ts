import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Launch, Launched } from "./launch";
import { hasEnded, run, temporaryFolder } from "./system";
import { cached, windowsNodeBinary } from "./toolchains";

/** Wine gives the lower numbers to the computer's own serial ports. */
const FIRST_FREE_COM_PORT = 33;
const STOP_PATIENCE_MS = 20_000;

/** The overrides keep Wine from offering to download .NET and a browser, and from adding menu entries. */
function wineEnvironment(prefix: string): NodeJS.ProcessEnv {
  return { WINEPREFIX: prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=" };
}

/** The folder that holds Wine's Windows. It is set to Windows 10, because Node refuses an older one. */
function winePrefix(): Promise<string> {
  return cached("wine-prefix", async (staging) => {
    const env = { ...process.env, ...wineEnvironment(staging) };
    await run("wine", ["winecfg", "-v", "win10"], { env });
    await run("wineserver", ["--wait"], { env });
  });
}

/** How a Windows program under Wine names an absolute path of this computer. */
export function windowsPath(path: string): string {
  return `Z:${path.replaceAll("/", "\\")}`;
}

/** Makes a pseudo-terminal a COM port under Wine, until `remove` is called. */
export async function mapComPort(terminal: string): Promise<{ name: string; remove: () => void }> {
  const devices = join(await winePrefix(), "dosdevices");
  for (let number = FIRST_FREE_COM_PORT; ; number++) {
    const link = join(devices, `com${number}`);
    try {
      symlinkSync(terminal, link);
      return { name: `COM${number}`, remove: () => rmSync(link, { force: true }) };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

/**
 * Runs the script on Node for Windows, under Wine. That Node cannot use this system's pipes, so its output goes to a
 * file, and its messages go through a loopback socket (see wine-channel.cjs).
 */
export async function launchWindowsNode(launch: Launch): Promise<Launched> {
  const [binary, prefix] = await Promise.all([windowsNodeBinary(launch.node), winePrefix()]);
  let channel: Socket | undefined;
  const server = createServer((socket) => {
    channel = socket;
    createInterface(socket)
      .on("line", (line) => launch.onMessage(JSON.parse(line)))
      // A killed process resets the connection.
      .on("error", () => socket.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const logFile = join(temporaryFolder("wine"), "log");
  const output = openSync(logFile, "a");
  const preload = ["--require", { path: join(__dirname, "wine-channel.cjs") }];
  const words = [...preload, ...launch.nodeArgs, { path: launch.script }, ...launch.args];
  const child = spawn(
    "wine",
    [binary, ...words.map((word) => (typeof word === "string" ? word : windowsPath(word.path)))],
    {
      cwd: launch.cwd,
      env: {
        ...launch.env,
        ...wineEnvironment(prefix),
        LH_CHANNEL_PORT: String((server.address() as AddressInfo).port),
      },
      stdio: ["ignore", output, output],
    },
  );
  closeSync(output);
  child.once("exit", () => server.close());

  async function stop(): Promise<void> {
    if (hasEnded(child)) return;
    const timer = setTimeout(() => child.kill("SIGKILL"), channel ? STOP_PATIENCE_MS : 0);
    channel?.write("stop\n");
    await once(child, "exit");
    clearTimeout(timer);
  }
  return { child, log: () => readFileSync(logFile, "utf8"), stop };
}
