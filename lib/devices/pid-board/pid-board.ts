import { shortestFloat } from "../../protocol/fields";
import type { SendOptions } from "../base/endpoint";
import { Heater } from "../base/heater";
import type { PID_BOARD_MODEL } from "./commands";

export class PidBoard extends Heater<typeof PID_BOARD_MODEL> {
  protected readonly output = undefined;

  measure(): Promise<number> {
    return Promise.reject(this.lacks("measured temperature. Read its target instead"));
  }

  readTarget(options: SendOptions): Promise<number> {
    return this.endpoint.ask(this.commands["get-target"], options);
  }

  protected async writeTarget(celsius: number, options: SendOptions): Promise<number> {
    await this.endpoint.send(this.commands["set-target"], celsius, options);
    return shortestFloat(celsius);
  }
}
