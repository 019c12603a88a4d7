import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import { join } from "node:path";
import RED from "node-red";
import { messageOf } from "../lib/errors";
import { ROOT } from "../scripts/root";
import { type Broker, startBroker } from "./broker";
import { HOST, listen, portFrom } from "./listen";
import { FLOW_FILE, prepareUserDir } from "./user-dir";

type Settings = Parameters<typeof RED.init>[1];
type Mounted = (...args: [...Parameters<RequestListener>, next?: () => void]) => void;

async function main(): Promise<void> {
  // Both ports are ours before any flow runs.
  const server = createServer();
  const port = await listen(server, portFrom("PORT") ?? 1880, "PORT");
  const broker = await startBroker(portFrom("MQTT_PORT"));
  process.env.LH_MQTT_URL = broker.url;

  const userDir = prepareUserDir();
  await startNodeRed(server, port, userDir);
  stopOnSignal(broker);

  console.log(`
  Editor       http://${HOST}:${port}/
  Dashboard    http://${HOST}:${port}/dashboard/
  MQTT broker  ${broker.url}
  Your flows   ${userDir}

Open the editor and press the button at the left of the "dose" node. Ctrl-C ends the demo.
`);
}

async function startNodeRed(server: Server, port: number, userDir: string): Promise<void> {
  const settings = {
    uiHost: HOST,
    uiPort: port,
    httpAdminRoot: "/",
    httpNodeRoot: "/",
    userDir,
    flowFile: FLOW_FILE,
    flowFilePretty: true,
    nodesDir: [ROOT],
    // The demo of 0.1.0 kept its learned curves in this store. A new one runs with Node-RED's default.
    ...(existsSync(join(userDir, "context")) && { contextStorage: { default: { module: "localfilesystem" } } }),
    // Node-RED's own key would lie beside the credentials, and its warning would bury the addresses.
    credentialSecret: false,
    editorTheme: { tours: false, palette: { categories: ["common", "liquid_handling"] } },
    telemetry: { enabled: false },
  };
  RED.init(server, settings as unknown as Settings);

  const editor = RED.httpAdmin as Mounted;
  const flows = RED.httpNode as Mounted;
  server.on("request", (request, response) => editor(request, response, () => flows(request, response)));
  await RED.start();
}

function stopOnSignal(broker: Broker): void {
  let stopping: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    // The flows first, so that they can still tell the broker that they are going.
    await RED.stop();
    await broker.close();
    process.exit(0);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const) {
    process.on(signal, () => void (stopping ??= stop().catch(fail)));
  }
}

function fail(error: unknown): never {
  console.error(messageOf(error));
  process.exit(1);
}

main().catch(fail);
