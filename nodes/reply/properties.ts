import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({ ...NAME });
