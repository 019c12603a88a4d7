import { BUS_PLACE, BUS_TIMING, NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  link: { type: "choice", options: ["socketcan", "slcan", "usb-can-a", "tcp", "simulated"], default: "socketcan" },
  interface: { type: "text", default: "can0", lazy: true },
  ...BUS_PLACE,
  bitrate: { type: "whole", min: 5000, max: 1_000_000, default: 1_000_000 },
  ...BUS_TIMING,
});
