import { ON_PROBE, OUTPUT } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({ ...ON_PROBE, ...OUTPUT });
