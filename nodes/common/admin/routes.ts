import type { Request, RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { takesChannel } from "../../../lib/commands/command";
import { deployError, Job } from "../../../lib/devices/base/job";
import { MAX_ADDRESS, wireOf, type Model } from "../../../lib/devices/base/model";
import { MODELS } from "../../../lib/devices/registry";
import { LhError, messageOf } from "../../../lib/errors";
import { listPorts } from "../../../lib/links/ports";
import { ROUTES, type BusType, type ModelInfo } from "./api";
import { scanDraft, testDraft } from "./bus-tools";
import { isRecord } from "../action/message";

const BUS_KINDS = { "lh-serial-bus": "serial", "lh-can-bus": "can" } as const;

export function addRoutes(RED: NodeAPI): void {
  const mayRead = RED.auth.needsPermission("liquid-handling.read") as RequestHandler;
  // These only read, but they put frames on a bus and open ports.
  const mayWrite = RED.auth.needsPermission("liquid-handling.write") as RequestHandler;
  const bodyOf = (request: Request): Record<string, unknown> => (isRecord(request.body) ? request.body : {});

  RED.httpAdmin.get(
    `/${ROUTES.ports}`,
    mayRead,
    answer(() => listPorts()),
  );
  RED.httpAdmin.get(
    `/${ROUTES.models}`,
    mayRead,
    answer(() => Promise.resolve(MODELS.map(describeModel))),
  );
  RED.httpAdmin.post(
    `/${ROUTES.scan}`,
    mayWrite,
    answer((request, job) => scanDraft(RED, bodyOf(request), job)),
  );
  RED.httpAdmin.post(
    `/${ROUTES.test}`,
    mayWrite,
    answer((request, job) => testDraft(RED, bodyOf(request), job)),
  );
}

function answer(work: (request: Request, job: Job) => Promise<unknown>): RequestHandler {
  return (request, response) => {
    const job = new Job();
    response.on("close", () => job.cancel(deployError()));
    work(request, job).then(
      (result) => response.json(result),
      (error: unknown) => {
        const isOurs = error instanceof LhError;
        response.status(isOurs ? 400 : 500).json({ code: isOurs ? error.code : "ERROR", message: messageOf(error) });
      },
    );
  };
}

function describeModel(model: Model): ModelInfo {
  const wires = (Object.keys(BUS_KINDS) as BusType[]).flatMap((bus) => {
    const wire = wireOf(model, BUS_KINDS[bus]);
    return wire ? [{ bus, wire }] : [];
  });
  return {
    model: model.name,
    kind: model.kind,
    capacity: model.capacity,
    maxTemp: model.maxTemp,
    maxAddress: Object.fromEntries(wires.map(({ bus, wire }) => [bus, MAX_ADDRESS[wire]])),
    commands: Object.values(model.commands).map((command) => ({
      name: command.name,
      summary: command.summary,
      kind: command.kind,
      buses: wires.filter(({ wire }) => command[wire]).map(({ bus }) => bus),
      takesChannel: takesChannel(command),
      value: command.value?.schema,
      result: command.kind === "read" ? command.result?.schema : undefined,
    })),
  };
}
