import type { Clock } from "../../../clock";
import type { Command } from "../../../commands/command";
import type { Model } from "../model";
import type { Wire } from "../../../protocol/frame";

/** A command as a simulated device has understood it. */
export interface Request {
  command: Command;
  value: unknown;
  channel: number;
  wire: Wire;
}

/** What a simulated device answers, or undefined where it stays silent. */
export type Reply = { result: unknown } | undefined;
/** By command name, the code for what is more than a stored setting. */
export type Handlers = Record<string, (value: never, request: Request) => unknown>;

/** A simulated device. Settings need no code: their rows say all there is to know. */
export abstract class SimulatedUnit {
  offline = false;
  protected abstract readonly handlers: Handlers;
  private settings = new Map<string, unknown>();
  private saved: { address: number; settings: Map<string, unknown> };
  /** The kinds of command whose next reply is lost. */
  private losing = new Set<"any" | "stroke">();

  constructor(
    readonly model: Model,
    public address: number,
    protected readonly clock: Clock,
  ) {
    this.saved = { address, settings: new Map() };
  }

  answer(request: Request): Reply {
    if (this.refusesAddress(request)) return undefined;
    const result = this.handle(request);
    // A model with no `save` keeps every write.
    if (request.command.kind === "write" && !this.model.commands.save) this.save();
    const losesStroke = request.command.kind === "stroke" && this.losing.delete("stroke");
    return this.losing.delete("any") || losesStroke ? undefined : { result };
  }

  /** A stroke begins with reads, so its acknowledgement is lost as well: that is the loss worth trying out. */
  loseReply(): void {
    this.losing = new Set(["any", "stroke"]);
  }

  /** Ends every simulated fault. */
  reset(): void {
    this.offline = false;
    this.losing.clear();
  }

  /** A power cut or a restart: whatever was not saved is gone. */
  restart(): void {
    this.address = this.saved.address;
    this.settings = new Map(this.saved.settings);
  }

  /** The stored value that `get-NAME` gives. */
  setting<Value>(name: string, channel = 1): Value {
    const { setting, result } = this.model.commands[`get-${name}`] ?? {};
    const zero = (): unknown => result?.read("0".repeat(result.digits(this.model.serialWire)), this.model.serialWire);
    return (this.settings.get(`${name} ${channel}`) ?? setting?.initial ?? zero()) as Value;
  }

  store(name: string, value: unknown, channel = 1): void {
    this.settings.set(`${name} ${channel}`, value);
  }

  protected stored<Value>(name: string): Value | undefined {
    return this.settings.get(`${name} 1`) as Value | undefined;
  }

  protected save(): void {
    this.saved = { address: this.address, settings: new Map(this.settings) };
  }

  /** Brings lazily computed state up to the present, before a command changes what it depends on. */
  protected abstract catchUp(): void;

  private refusesAddress({ command, value, wire }: Request): boolean {
    const { maxSerialAddress = Infinity } = this.model;
    return command.name === "set-address" && wire !== "can" && (value as number) > maxSerialAddress;
  }

  private handle(request: Request): unknown {
    const { command, value, channel } = request;
    this.catchUp();
    const handler = this.handlers[command.name];
    if (handler) return handler(value as never, request);
    switch (command.name) {
      case "identify":
        return { address: this.address, type: request.wire === "can" ? this.model.canType : undefined };
      case "get-address":
        return this.address;
      case "set-address":
        return void (this.address = value as number);
      case "save":
        return this.save();
      case "restart":
        return this.restart();
      default: {
        const name = command.name.replace(/^[gs]et-/, "");
        return command.kind === "read" ? this.setting(name, channel) : this.store(name, value, channel);
      }
    }
  }
}
