import { ON_PUMP, OUTPUT } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({ ...ON_PUMP, ...OUTPUT });
