import { DISCOVERY_FN, partsOf } from "../commands/codecs/can";
import type { CanForm, Command } from "../commands/command";
import { DISCOVERY_REPLY_IDS, packCanId, unpackCanId, type CanFrame } from "../protocol/can";
import { bytesToHex } from "../protocol/hex";
import { SimulatedProbe } from "../devices/probe/simulated/probe";
import { requestValue } from "./request-value";
import type { Simulator } from "./simulator";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

const STREAM_MS = 20;

/** The devices' end of one CAN connection. It takes no time: pacing is the link's job. */
export class CanResponder {
  /** The parts so far of each long request, by its id. */
  private readonly partial = new Map<number, string[]>();
  private readonly unsubscribe: () => void;
  private cancelStream?: () => void;

  constructor(
    private readonly simulator: Simulator,
    private readonly sendUnasked: (frame: CanFrame) => void,
  ) {
    this.unsubscribe = simulator.reported.add(({ probe, command }) => this.report(probe, command));
    this.stream();
  }

  /** Gives the replies to this frame. */
  receive(frame: CanFrame): CanFrame[] {
    const id = unpackCanId(frame.id);
    if (!id || id.fromDevice) return [];
    const isDiscovery = frame.id === 0;
    const replies = this.simulator.units.flatMap((unit) => {
      if (!isDiscovery && (unit.address !== id.address || unit.model.canType !== id.type)) return [];
      const command = Object.values(unit.model.commands).find(({ can }) => can?.fn === id.fn);
      const data = command?.can && this.assemble(command, command.can, frame);
      const request = command && data !== undefined && requestValue(command, data, "can", command.can?.data);
      return request ? this.answer(unit, command, request.value) : [];
    });
    if (!this.cancelStream && replies.length > 0) this.stream();
    return replies;
  }

  close(): void {
    this.unsubscribe();
    this.cancelStream?.();
  }

  /** Only the last part of a long request is acknowledged, and only if none is missing. */
  private assemble(command: Command, form: CanForm, { id, data }: CanFrame): string | undefined {
    const parts = partsOf(command.value, form);
    const part = bytesToHex(data);
    const index = parts.indexOf(part);
    const earlier = index === 0 ? [] : this.partial.get(id);
    this.partial.delete(id);
    if (!earlier || earlier.length !== index) return undefined;
    if (index + 1 === parts.count) return parts.join([...earlier, part]);
    this.partial.set(id, [...earlier, part]);
    return undefined;
  }

  private answer(unit: SimulatedUnit, command: Command, value: unknown): CanFrame[] {
    const { can: form, result } = command;
    // Taken first: the reply to `set-address` comes from the old address.
    const { address } = unit;
    const reply = unit.answer({ command, value, channel: 1, wire: "can" });
    if (!form || !reply) return [];
    const type = unit.model.canType ?? 0;
    const id =
      form.fn === DISCOVERY_FN ? DISCOVERY_REPLY_IDS[0] : packCanId({ type, fn: form.fn, fromDevice: true, address });
    return partsOf(result, form)
      .split(result?.write(reply.result, "can") ?? "")
      .map((data) => ({ id, data: Buffer.from(data, "hex") }));
  }

  private report(probe: SimulatedProbe, name: string): void {
    const command = probe.model.commands[name];
    if (command && !probe.offline) this.answer(probe, command, undefined).forEach((frame) => this.sendUnasked(frame));
  }

  private stream(): void {
    const streaming = (): SimulatedProbe[] =>
      this.simulator.units.filter((unit) => unit instanceof SimulatedProbe).filter(({ isStreaming }) => isStreaming);
    this.cancelStream = undefined;
    if (streaming().length === 0) return;
    this.cancelStream = this.simulator.clock.after(STREAM_MS, () => {
      for (const probe of streaming()) this.report(probe, "get-capacitance");
      this.stream();
    });
  }
}
