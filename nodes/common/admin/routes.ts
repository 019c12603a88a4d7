import type { NodeAPI } from "node-red";
import { MODELS } from "../../../lib/devices/registry";
import { listPorts } from "../../../lib/links/ports";
import { addSidebarRoutes } from "../../sidebar/routes";
import { routeAdder } from "./answer";
import { ROUTES } from "./api";
import { scanDraft, testDraft } from "./bus-tools";
import { describeModel } from "./models";
import { readDevice } from "./read-device";

export function addRoutes(RED: NodeAPI): void {
  const [get, post] = [routeAdder(RED, "get"), routeAdder(RED, "post")];
  get("read", ROUTES.ports, () => listPorts());
  get("read", ROUTES.models, (_body, { language }) => MODELS.map((model) => describeModel(model, language)));
  post("read", ROUTES.read, (body, job) => readDevice(RED, body, job));
  // These only read, but they open ports and talk to addresses that no flow names.
  post("write", ROUTES.scan, (body, job) => scanDraft(RED, body, job));
  post("write", ROUTES.test, (body, job) => testDraft(RED, body, job));
  addSidebarRoutes(RED);
}
