import { transfer } from "../common/editor/stroke-fields";

export const spec = transfer();
