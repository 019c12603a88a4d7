import type { Node, NodeAPI } from "node-red";
import { readProperties } from "./properties/read";
import type { PropertyTable, ValuesOf } from "./properties/table";

/** A node's saved properties. One that is missing or empty takes its default, and a bad one is `CONFIG`. */
export class Properties {
  constructor(
    readonly RED: NodeAPI,
    readonly saved: Record<string, unknown>,
    readonly node: Node,
  ) {}

  /** The values of a table's properties. A reference gives the config node's id, to be looked up at each use. */
  read<const Table extends PropertyTable>(table: Table): ValuesOf<Table> {
    return readProperties(table, this.saved);
  }
}
