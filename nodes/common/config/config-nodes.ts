import type { Node } from "node-red";
import type { Checked } from "../checked";

/** A bus, device or liquid node. */
export interface ConfigNode<Value = unknown> extends Node {
  /** What it gives its users now, or why it cannot. A deploy may replace that, so nobody keeps it. */
  current(): Checked<Value>;
}

/** The running config nodes by id, and the nodes that name each. */
export class ConfigNodes {
  private readonly running = new Map<string, ConfigNode>();
  private readonly users = new Map<string, Set<Node>>();
  private readonly closedUsers = new Set<Node>();

  add(node: ConfigNode): void {
    this.running.set(node.id, node);
    node.on("close", () => {
      if (this.running.get(node.id) === node) this.running.delete(node.id);
    });
  }

  find(id: string): ConfigNode | undefined {
    return this.running.get(id);
  }

  addUser(id: string, user: Node): void {
    this.users.set(id, (this.users.get(id) ?? new Set<Node>()).add(user));
    user.on("close", () => void this.closedUsers.add(user));
  }

  /** True where a running node names it, directly or through a device. */
  isInUse(id: string): boolean {
    for (const user of this.users.get(id) ?? []) {
      if (user.type !== "lh-device" || this.isInUse(user.id)) return true;
    }
    return false;
  }

  /** A closed node counts until the deploy is over, so that no port changes hands while its successor starts. */
  forgetClosedUsers(): void {
    for (const [id, users] of this.users) {
      for (const user of users) if (this.closedUsers.has(user)) users.delete(user);
      if (users.size === 0) this.users.delete(id);
    }
    this.closedUsers.clear();
  }
}
