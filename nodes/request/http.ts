import type { IncomingMessage, ServerResponse } from "node:http";
import { isRecord, type Message } from "../common/action/message";

/** The request of a message from an HTTP In node. */
export interface HttpRequest {
  /** A page of another site can post a form without asking, but it cannot post JSON. */
  isJson: boolean;
  /** The last part of its path. */
  pathEnd: string | undefined;
  response: ServerResponse | undefined;
}

export function httpRequestOf({ req, res }: Message): HttpRequest | undefined {
  if (!isRecord(req) || !isRecord(req.headers)) return undefined;
  const { headers, path } = req as unknown as IncomingMessage & { path?: string };
  return {
    isJson: /^application\/json/i.test(headers["content-type"] ?? ""),
    pathEnd: path?.split("/").findLast(Boolean),
    response: isRecord(res) ? (res._res as ServerResponse | undefined) : undefined,
  };
}

/** The HTTP requests that wait for their answers. A deploy closes the nodes that would answer, and they would hang. */
export class OpenResponses {
  private readonly commandIds = new Map<ServerResponse, unknown>();

  add(response: ServerResponse, commandId: unknown): void {
    if (response.destroyed) return;
    this.commandIds.set(response, commandId);
    response.once("close", () => this.commandIds.delete(response));
  }

  /** Tells each client that its command may or may not have run. */
  answerAll(message: string): void {
    for (const [response, commandId] of this.commandIds) {
      if (response.headersSent) continue;
      response.writeHead(502, { "content-type": "application/json; charset=utf-8" });
      response.end(JSON.stringify({ commandId, code: "OUTCOME_UNKNOWN", message, mayHaveMoved: true }));
    }
  }
}
