import { doseNode } from "../common/dose-node";

export = doseNode("dispense");
