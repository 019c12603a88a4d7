import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = { palette: { family: "tool", outputs: 2 }, rows: formRows(PROPERTIES) };
