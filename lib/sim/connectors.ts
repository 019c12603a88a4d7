import type { Clock } from "../clock";
import { textOfError } from "../errors";
import { LinkFault, type Connector, type Link, type LinkEvents } from "../links/link";
import type { CanFrame } from "../protocol/can";
import { CanResponder } from "./can-responder";
import { SerialResponder } from "./serial-responder";
import type { Simulator } from "./simulator";
import { texts } from "./texts";

interface FarEnd<Data> {
  receive(data: Data): Data[];
  close?(): void;
}

/** Delivers each reply after the time that its request and it would take on the wire. */
function simulatedConnector<Data>(
  clock: Clock,
  wireMs: (data: Data) => number,
  connect: (events: LinkEvents<Data>) => FarEnd<Data>,
): Connector<Data> {
  return {
    name: "the simulator",
    simulated: true,
    identity: () => undefined,
    open(events) {
      const farEnd = connect(events);
      const underWay = new Set<() => void>();
      const link: Link<Data> = {
        send(request) {
          let replies: Data[] = [];
          try {
            replies = farEnd.receive(request);
          } catch (error) {
            events.lost(new LinkFault("link failed", texts.failed({ cause: textOfError(error) })));
          }
          if (replies.length === 0) return;
          const delayMs = replies.reduce((sum, reply) => sum + wireMs(reply), wireMs(request));
          const cancel = clock.after(delayMs, () => {
            underWay.delete(cancel);
            for (const reply of replies) events.data(reply);
          });
          underWay.add(cancel);
        },
        close() {
          farEnd.close?.();
          for (const cancel of underWay) cancel();
          return Promise.resolve();
        },
      };
      return Promise.resolve(link);
    },
  };
}

/** The `simulated` link of a serial bus. */
export function simulatedSerial(simulator: Simulator, characterMs: number): Connector<Buffer> {
  const wireMs = (bytes: Buffer): number => bytes.length * characterMs;
  return simulatedConnector(simulator.clock, wireMs, () => new SerialResponder(simulator));
}

/** The `simulated` link of a CAN bus. */
export function simulatedCan(simulator: Simulator, frameMs: number): Connector<CanFrame> {
  const connect = (events: LinkEvents<CanFrame>): CanResponder =>
    new CanResponder(simulator, (frame) => events.data(frame));
  return simulatedConnector(simulator.clock, () => frameMs, connect);
}
