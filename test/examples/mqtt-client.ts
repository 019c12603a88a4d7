import { connectAsync } from "mqtt";
import { until } from "../../scripts/harness/system";

/** A program that commands benches, written from the documented topic layout. */
export async function connectClient(url: string) {
  const client = await connectAsync(url, { reconnectPeriod: 100 });
  const received: { topic: string; text: string; retained: boolean }[] = [];
  client.on("message", (topic, payload, { retain }) =>
    received.push({ topic, text: String(payload), retained: retain }),
  );
  await client.subscribeAsync("lab/#", { qos: 1 });

  const wait = <T>(what: string, check: () => T) =>
    until(() => `${what}, having received ${JSON.stringify(received.slice(-20))}`, check, 60_000);

  function bench(level: string) {
    const under = (...names: string[]) =>
      received.filter(({ topic }) => names.includes(topic.replace(`lab/${level}/`, "")));
    const answers = () => under("result", "error").map(({ text }) => JSON.parse(text));
    const last = (name: string) => under(name).at(-1);
    const publish = (command: unknown, retain = false) => {
      const payload = typeof command === "string" || Buffer.isBuffer(command) ? command : JSON.stringify(command);
      return client.publishAsync(`lab/${level}/command`, payload, { qos: 1, retain });
    };
    return {
      answers,
      last,
      publish,
      sees: (name: string, text: string) => wait(`${name} of ${level} to be ${text}`, () => last(name)?.text === text),
      answer: (index: number) => wait(`answer ${index + 1} of ${level}`, () => answers()[index]),
      /** Gives the next answer. */
      async ask(command: unknown, retain = false) {
        const index = answers().length;
        await publish(command, retain);
        return this.answer(index);
      },
    };
  }

  return { bench, received, close: () => client.endAsync(true) };
}
