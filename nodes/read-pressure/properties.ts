import { ON_PRESSURE_SENSOR, OUTPUT } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({ ...ON_PRESSURE_SENSOR, ...OUTPUT });
