import { busNode } from "../common/config/bus-node";

export = busNode("lh-serial-bus");
