import { readdir, realpath } from "node:fs/promises";
import { basename, join } from "node:path";
import { loadSerialport } from "./load-serialport";

export interface PortChoice {
  path: string;
  description?: string;
}

export interface PortSources {
  list(): Promise<{ path: string; manufacturer?: string; friendlyName?: string }[]>;
  deviceFolder: string;
}

const SYSTEM: PortSources = { list: async () => loadSerialport().list(), deviceFolder: "/dev" };
const SERIAL_DEVICE = /^(tty(USB|ACM|AMA|S|SC|THS|XRUSB|WCH|CH\d+USB|mxc)|rfcomm|serial)\d+$|^cu\./;
/** Linux lists these whether or not the hardware exists. */
const BUILT_IN = /ttyS\d+$/;

/** Never rejects. Names that survive replugging come first, and built-in ports last. */
export async function listPorts(sources: PortSources = SYSTEM): Promise<PortChoice[]> {
  const [stable, known] = await Promise.all([stableNames(sources.deviceFolder), knownPorts(sources)]);
  const rank = ({ path }: PortChoice): number => Number(BUILT_IN.test(path));
  known.sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, "en", { numeric: true }));
  return [...stable, ...known];
}

async function knownPorts(sources: PortSources): Promise<PortChoice[]> {
  // On Linux this runs udevadm, which most containers lack. serialport itself may not load, either.
  const listed = (await sources.list().catch(() => [])).filter(({ path }) => path);
  if (listed.length > 0) {
    return listed.map(({ path, friendlyName, manufacturer }) => {
      const description = friendlyName ?? manufacturer;
      return description ? { path, description } : { path };
    });
  }
  const names = await namesIn(sources.deviceFolder);
  return names.filter((name) => SERIAL_DEVICE.test(name)).map((name) => ({ path: join(sources.deviceFolder, name) }));
}

async function stableNames(deviceFolder: string): Promise<PortChoice[]> {
  const folder = join(deviceFolder, "serial", "by-id");
  const ports: PortChoice[] = [];
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    const target = await realpath(path).catch(() => undefined);
    if (target) ports.push({ path, description: basename(target) });
  }
  return ports;
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
