// Loaded into the Node-RED under test. It hands messages to nodes, reports every outcome through Node-RED's own
// hooks (a Catch node is deaf during a deploy), and measures the process.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { createInterface } from "node:readline";

const fromNodeRed = createRequire(process.argv[1]);
const { hooks } = fromNodeRed("@node-red/util");
const socket = connect({ host: "127.0.0.1", port: Number(process.env.SOAK_PORT), noDelay: true }).unref();
const tell = (report) => socket.write(`${JSON.stringify({ at: Date.now(), ...report })}\n`);
socket.on("error", () => undefined);

function tellOutcome({ ticket, lh, lhReservation }, code, text) {
  const { held, warning, skipped } = lh ?? {};
  if (ticket) tell({ ticket, code, text, held, warning, skipped, reservation: lhReservation });
}

hooks.add("onSend", (events) => events.forEach(({ msg }) => tellOutcome(msg, "ok")));
hooks.add("onComplete", ({ msg, error }) => {
  if (error) tellOutcome(msg, error.code ?? String(error), error.message);
});

function measure() {
  globalThis.gc();
  globalThis.gc();
  return {
    heapBytes: process.memoryUsage().heapUsed,
    descriptors: readdirSync("/dev/fd").length,
    timers: process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length,
  };
}

createInterface({ input: socket }).on("line", (line) => {
  const { ticket, to, msg } = JSON.parse(line);
  if (!to) return tell({ ticket, code: "ok", sample: measure() });
  const node = fromNodeRed("./lib/red").nodes.getNode(to);
  tell({ ticket, delivered: Boolean(node) });
  node?.receive({ ...msg, ticket });
});
