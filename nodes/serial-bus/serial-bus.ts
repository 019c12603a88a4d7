import { busNode } from "../common/bus-node";

export = busNode("lh-serial-bus");
