import { LhError, mayHaveMoved, textOfError } from "../../lib/errors";
import { render } from "../../lib/phrase";
import type { Reader } from "../common/action/flow-error";
import type { Failure } from "./api";

/** An error in the editor's language, with its devices named as the editor names them. */
export function failureOf(error: unknown, { language, devices }: Reader): Failure {
  return {
    code: error instanceof LhError ? error.code : "ERROR",
    message: devices.asInEditor(render(textOfError(error), language)),
    mayHaveMoved: mayHaveMoved(error),
  };
}
