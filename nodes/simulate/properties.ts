import { SIMULATED_EVENTS } from "../../lib/sim/events";
import { ON_ANY_DEVICE } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_ANY_DEVICE,
  event: { type: "choice", options: SIMULATED_EVENTS },
});
