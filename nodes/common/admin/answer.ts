import type { RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { deployError, Job } from "../../../lib/devices/base/job";
import { LhError, textOfError } from "../../../lib/errors";
import { languageOf, render } from "../../../lib/phrase";
import { isRecord } from "../action/message";

/** Its job is in the request's language, and is cancelled when the client goes away. */
type Work = (body: Record<string, unknown>, job: Job) => unknown;
type AddRoute = (permission: "read" | "write", route: string, work: Work) => void;

function answer(work: Work): RequestHandler {
  return (request, response) => {
    const job = new Job();
    job.language = languageOf(request.query.lang);
    response.on("close", () => job.cancel(deployError()));
    new Promise((resolve) => resolve(work(isRecord(request.body) ? request.body : {}, job))).then(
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

/** Gives the function that adds admin routes of this method. No route can be added without a permission. */
export function routeAdder(RED: NodeAPI, method: "get" | "post"): AddRoute {
  return (permission, route, work) => {
    const mayUse = RED.auth.needsPermission(`liquid-handling.${permission}`) as RequestHandler;
    RED.httpAdmin[method](`/${route}`, mayUse, answer(work));
  };
}
