import type { Request, RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { deployError, Job } from "../../../lib/devices/base/job";
import { MODELS } from "../../../lib/devices/registry";
import { LhError, textOfError } from "../../../lib/errors";
import { listPorts } from "../../../lib/links/ports";
import { languageOf, render } from "../../../lib/phrase";
import { isRecord } from "../action/message";
import { ROUTES } from "./api";
import { scanDraft, testDraft } from "./bus-tools";
import { describeModel } from "./models";
import { readDevice } from "./read-device";

export function addRoutes(RED: NodeAPI): void {
  const mayRead = RED.auth.needsPermission("liquid-handling.read") as RequestHandler;
  // These only read, but they open ports and talk to addresses that no flow names.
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
    answer((_request, { language }) => Promise.resolve(MODELS.map((model) => describeModel(model, language)))),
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
  RED.httpAdmin.post(
    `/${ROUTES.read}`,
    mayRead,
    answer((request, job) => readDevice(RED, bodyOf(request), job)),
  );
}

function answer(work: (request: Request, job: Job) => Promise<unknown>): RequestHandler {
  return (request, response) => {
    const job = new Job();
    job.language = languageOf(request.query.lang);
    response.on("close", () => job.cancel(deployError()));
    work(request, job).then(
      (result) => response.json(result),
      (error: unknown) => {
        const isOurs = error instanceof LhError;
        response
          .status(isOurs ? 400 : 500)
          .json({ code: isOurs ? error.code : "ERROR", message: render(textOfError(error), job.language) });
      },
    );
  };
}
