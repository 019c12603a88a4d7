import { BUS_PLACE, BUS_TIMING, NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  link: { type: "choice", options: ["serial", "tcp", "simulated"], default: "serial" },
  ...BUS_PLACE,
  baudRate: { type: "whole", min: 50, max: 4_000_000, default: 115200 },
  parity: { type: "choice", options: ["none", "even", "odd"], default: "none" },
  stopBits: { type: "choice", options: ["1", "2"], default: "1" },
  ...BUS_TIMING,
  echo: { type: "choice", options: ["auto", "on", "off"], default: "auto", lazy: true },
});
