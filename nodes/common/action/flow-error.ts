import { LhError } from "../../../lib/errors";
import { render, type Language } from "../../../lib/phrase";
import { texts } from "./texts";

/**
 * An error as a flow gets it: naming the device, in Node-RED's language, with its code and cause. It is always a new
 * one, because one cause may fail many messages, and Catch hands it to their flows.
 */
export function errorForFlow(error: unknown, device: string | undefined, language: Language): Error {
  if (!(error instanceof LhError)) return error instanceof Error ? error : new Error(String(error));
  const said = render(error.text, language);
  const isNamed = device === undefined || (said.startsWith(device) && /^[ ,，：]/.test(said.slice(device.length)));
  const text = isNamed ? error.text : texts.ofDevice({ device, text: error.text });
  const translated = new LhError(error.code, text, error.cause === undefined ? undefined : { cause: error.cause });
  translated.message = render(text, language);
  return translated;
}
