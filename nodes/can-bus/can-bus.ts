import { busNode } from "../common/config/bus-node";

export = busNode("lh-can-bus");
