import type { Node } from "node-red";
import { LhError } from "../../../lib/errors";
import { render, type Language } from "../../../lib/phrase";
import { texts } from "./texts";

/** What puts an error into a flow's words. */
export interface Reader {
  language: Language;
  devices: { asInEditor(text: string): string };
}

/**
 * An error as a flow gets it: naming the device as the editor does, in Node-RED's language, with its code and cause.
 * It is always a new one, because one cause may fail many messages, and Catch hands it to their flows.
 */
export function errorForFlow(error: unknown, device: string | undefined, { language, devices }: Reader): Error {
  if (!(error instanceof LhError)) return error instanceof Error ? error : new Error(String(error));
  const said = render(error.text, language);
  const isNamed = device === undefined || (said.startsWith(device) && /^[ ,，：]/.test(said.slice(device.length)));
  const text = isNamed ? error.text : texts.ofDevice({ device, text: error.text });
  const translated = new LhError(error.code, text, error.cause === undefined ? undefined : { cause: error.cause });
  translated.message = devices.asInEditor(render(text, language));
  return translated;
}

/** The part of Node-RED's flow object through which a node reports an error. It is no public interface. */
interface NodeFlow {
  handleError?(...args: unknown[]): boolean;
  log?(entry: { msg: unknown }): void;
}

/**
 * Calls `report`, which hands the error to Node-RED. Catch needs the `Error` for its code, but the Debug sidebar
 * folds an `Error` away after 30 characters. So an error that no Catch node takes is logged as its text instead.
 */
export function reportReadably(node: Node, error: Error, report: (error: Error) => void): void {
  const owner = node as { _flow?: NodeFlow };
  const flow = owner._flow;
  if (!(error instanceof LhError) || !flow?.handleError || !flow.log) return report(error);
  const readable: NodeFlow = {
    handleError: (...args) => flow.handleError?.(...args) ?? false,
    log: (entry) => flow.log?.(entry.msg === error ? { ...entry, msg: `${error.message} [${error.code}]` } : entry),
  };
  owner._flow = Object.assign(Object.create(flow) as NodeFlow, readable);
  try {
    report(error);
  } finally {
    owner._flow = flow;
  }
}
