import { assertFitsCan, LONGEST_CAN_DATA } from "../protocol/adapters/format";
import type { CanFrame } from "../protocol/can";
import { textOfError } from "../errors";
import type { Phrase } from "../phrase";
import { Backlog } from "./backlog";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { LinkResources } from "./resources";
import { settled } from "./settle";
import { Channel } from "./socketcan-channel";
import { interfaceFault, loadSocketcan, type SocketcanHost, thisComputer } from "./socketcan-host";
import { texts } from "./texts";

export interface SocketcanOptions {
  interface: string;
  resources?: LinkResources;
}

/** A stopped socket has gone on collecting frames. */
const SETTLE_MS = 50;
/** Newer versions of the package say nothing when the interface goes down. */
const CHECK_MS = 1000;

export function socketcanConnector(options: SocketcanOptions, host = thisComputer): Connector<CanFrame> {
  const name = options.interface;
  const spares = (options.resources ?? new LinkResources()).spareChannels;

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

  const connector = settled({ name, speedSetOutside: true, identity: () => `socketcan:${name}`, open }, SETTLE_MS);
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
  const lost = (otherwise: Phrase): void =>
    events.lost(interfaceFault(host, name) ?? new LinkFault("link failed", otherwise));

  const backlog = new Backlog<CanFrame>({
    write(frame) {
      if (channel.send({ id: frame.id, data: frame.data, ext: true })) return undefined;
      // The kernel queues only 10 frames by default, so a refusal on a healthy interface may just be a burst.
      const fault = interfaceFault(host, name);
      if (fault) throw fault;
      return frame;
    },
    failed: (error) => lost(texts.canSendFailed({ name, cause: textOfError(error) })),
    stalled: () => lost(texts.canUnacknowledged({ name })),
  });

  channel.start({
    frame({ id, data, ext, rtr, err }) {
      if (!ext || rtr || err || data.length > LONGEST_CAN_DATA) return;
      try {
        events.data({ id, data });
      } catch (error) {
        // An exception that reaches the package ends the process.
        setImmediate(lost, texts.canFrameFailed({ name, cause: textOfError(error) }));
      }
    },
    died: () => lost(texts.canInterrupted({ name })),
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
