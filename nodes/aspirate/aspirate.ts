import { doseNode } from "../common/action/dose-node";

export = doseNode("aspirate");
