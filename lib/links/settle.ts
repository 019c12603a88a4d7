import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { textOfError } from "../errors";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { texts } from "./texts";

/**
 * A connector that may be careless: it may report at any time and more than once, throw from `open` and `send`, and
 * reject from `close`, which is called once. `settled` makes it keep the promises of `Connector` and `Link`.
 */
export type Transport<Data> = Connector<Data>;

function toFault(name: string, error: unknown): LinkFault {
  return error instanceof LinkFault
    ? error
    : new LinkFault("link failed", texts.failed({ name, cause: textOfError(error) }));
}

/** Whatever arrives in the first `settleMs` was sent before we listened, and is dropped. */
export function settled<Data>(transport: Transport<Data>, settleMs: number): Connector<Data> {
  return { ...transport, open: (events) => open(transport, settleMs, events) };
}

async function open<Data>(transport: Transport<Data>, settleMs: number, events: LinkEvents<Data>): Promise<Link<Data>> {
  let live = false;
  let fault: LinkFault | undefined;
  let closed: Promise<void> | undefined;

  const lost = (error: unknown): void => {
    fault ??= toFault(transport.name, error);
    if (!live) return;
    live = false;
    events.lost(fault);
  };
  const data = (received: Data): void => {
    if (live) events.data(received);
  };

  let link: Link<Data>;
  try {
    link = await transport.open({ data, lost });
  } catch (error) {
    throw toFault(transport.name, error);
  }

  const send = (outgoing: Data): void => {
    try {
      if (live) link.send(outgoing);
    } catch (error) {
      lost(error);
    }
  };
  const close = (): Promise<void> => {
    live = false;
    // A port that has vanished cannot be closed cleanly, and nobody could do anything about it.
    return (closed ??= link.close().catch(() => undefined));
  };

  await delay(settleMs);
  // A busy event loop runs the timer before it reads what came meanwhile: one turn to poll, one to deliver.
  await nextTurn();
  await nextTurn();
  if (fault) {
    await close();
    throw fault;
  }
  live = true;
  return { ...link, send, close };
}
