import { refusal } from "../quantity";
import { texts } from "../texts";
import type { Worklist, WorklistOptions, WorklistRow } from "./worklist";

export type { Worklist, WorklistOptions, WorklistRow };

export function readWorklist(input: unknown, options: WorklistOptions): Promise<Worklist> {
  return Promise.reject(refusal(input, texts.payload(), texts.give({ wanted: options.sheet ?? texts.listOrJson() })));
}
