import assert from "node:assert/strict";
import { type Connector, LinkFault, type LinkHint } from "../../lib/links/link";

/** Opens a link, and keeps what it reports. */
export async function openRecorded<Data>(connector: Connector<Data>, later: (step: () => unknown) => void) {
  const received: Data[] = [];
  const faults: LinkFault[] = [];
  const link = await connector.open({ data: (data) => received.push(data), lost: (fault) => faults.push(fault) });
  later(() => link.close());
  return { link, received, faults };
}

export async function assertRefused(connector: Connector<unknown>, hint: LinkHint, message: RegExp): Promise<void> {
  const opened = connector.open({ data: () => assert.fail("data"), lost: () => assert.fail("lost") });
  const fault = await opened.then(
    (link) => link.close(),
    (error) => error,
  );
  assert.ok(fault instanceof LinkFault, `expected a LinkFault, got ${fault}`);
  assert.equal(fault.hint, hint, fault.message);
  assert.match(fault.message, message);
}
