import { doseSpec } from "../common/editor/dose-spec";
import { PROPERTIES } from "./properties";

export const spec = doseSpec(PROPERTIES);
