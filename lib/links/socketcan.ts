import { assertFitsCan, LONGEST_CAN_DATA } from "../protocol/adapters/format";
import type { CanFrame } from "../protocol/can";
import { messageOf } from "../errors";
import { Backlog } from "./backlog";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { settled } from "./settle";
import { Channel } from "./socketcan-channel";
import { interfaceFault, loadSocketcan, type SocketcanHost, thisComputer } from "./socketcan-host";

export interface SocketcanOptions {
  interface: string;
}

/** A stopped socket has gone on collecting frames. */
const SETTLE_MS = 50;
/** Newer versions of the package say nothing when the interface goes down. */
const CHECK_MS = 1000;

/** The stopped channel of each interface, kept for its next connection. */
const sparesByHost = new WeakMap<SocketcanHost, Map<string, Channel>>();

export function socketcanConnector(options: SocketcanOptions, host = thisComputer): Connector<CanFrame> {
  const name = options.interface;
  const spares = sparesByHost.get(host) ?? new Map<string, Channel>();
  sparesByHost.set(host, spares);

  function open(events: LinkEvents<CanFrame>): Promise<Link<CanFrame>> {
    const socketcan = loadSocketcan(host);
    const fault = interfaceFault(host, name);
    if (fault) throw fault;
    const channel = spares.get(name) ?? new Channel(socketcan, name);
    spares.delete(name);
    const link = attach(channel, name, host, events);
    return Promise.resolve({
      ...link,
      async close() {
        await link.close();
        if (channel.alive) spares.set(name, channel);
      },
    });
  }

  const connector = settled({ name, identity: () => `socketcan:${name}`, open }, SETTLE_MS);
  return {
    ...connector,
    open(events) {
      // A spare dies on starting if its interface was down or replugged meanwhile. That says nothing about today.
      const hadSpare = spares.has(name);
      return connector.open(events).catch((fault: LinkFault) => {
        if (hadSpare) return connector.open(events);
        throw fault;
      });
    },
  };
}

function attach(channel: Channel, name: string, host: SocketcanHost, events: LinkEvents<CanFrame>): Link<CanFrame> {
  const lost = (otherwise: string): void =>
    events.lost(interfaceFault(host, name) ?? new LinkFault("link failed", `The CAN interface ${name} ${otherwise}.`));

  const backlog = new Backlog<CanFrame>({
    write(frame) {
      if (channel.send({ id: frame.id, data: frame.data, ext: true })) return undefined;
      // The kernel queues only 10 frames by default, so a refusal on a healthy interface may just be a burst.
      const fault = interfaceFault(host, name);
      if (fault) throw fault;
      return frame;
    },
    failed: (error) => lost(`failed to send (${messageOf(error)})`),
    stalled: () => lost("cannot send, as no device acknowledges. Check power, wiring, termination and the bit rate"),
  });

  channel.start({
    frame({ id, data, ext, rtr, err }) {
      if (!ext || rtr || err || data.length > LONGEST_CAN_DATA) return;
      try {
        events.data({ id, data });
      } catch (error) {
        // An exception that reaches the package ends the process.
        setImmediate(lost, `gave a frame that could not be handled (${messageOf(error)})`);
      }
    },
    died: () => lost("was interrupted. The bus reconnects by itself"),
  });

  const check = setInterval(() => {
    const fault = interfaceFault(host, name);
    if (fault) events.lost(fault);
  }, CHECK_MS);

  return {
    send(frame) {
      assertFitsCan(frame);
      backlog.send(frame);
    },
    close() {
      clearInterval(check);
      backlog.drop();
      return channel.stop();
    },
  };
}
