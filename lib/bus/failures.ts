import { LhError } from "../errors";
import type { Connector } from "../links/link";
import { sentences, type Phrase } from "../phrase";
import type { Medium } from "./medium";
import type { Station } from "./station";
import { texts } from "./texts";
import type { Transaction } from "./transaction";

/** Words the errors of requests that got no answer: who was asked, where, at what speed, and what to check. */
export class Failures {
  /** Whether any device has answered on this bus. */
  anyAnswered = false;

  constructor(
    private readonly connector: Connector<unknown>,
    private readonly medium: Medium<unknown>,
  ) {}

  /** A device that has never answered is blamed plainly, since the command that met the silence is beside the point. */
  unanswered({ station, exchange: { command }, sawUnreadable }: Transaction): LhError {
    const who = this.who(station);
    const { hasAnswered } = station;
    if (sawUnreadable) {
      const what = hasAnswered ? texts.unreadable({ ...who, command }) : texts.neverReadable(who);
      return new LhError("BAD_REPLY", this.advised(what, texts.checkUnreadable()));
    }
    const text = hasAnswered
      ? this.advised(texts.noAnswer({ ...who, command }), texts.checkWiring())
      : this.advised(texts.neverAnswered(who), texts.checkSetup());
    return new LhError("TIMEOUT", text);
  }

  /** What routine reads are refused with while the device is offline. */
  offline(station: Station, last: LhError): LhError {
    if (!station.hasAnswered) return new LhError(last.code, sentences(last, texts.askedAgain()));
    const what = sentences(texts.stoppedAnswering(this.who(station)), texts.askedAgain());
    return new LhError(last.code, sentences(what, texts.checkWiring()));
  }

  /** For a write or stroke that ends on a silent CAN bus, where the adapter may keep what it was given. */
  onSilentCan(transaction: Transaction): LhError {
    const { station, exchange, attempts } = transaction;
    const { command } = exchange;
    if (attempts > 0) {
      const error = this.unanswered(transaction);
      return exchange.kind === "write"
        ? new LhError(error.code, sentences(error, texts.mayArriveLater({ command })))
        : error;
    }
    const what = sentences(texts.neverAnswered(this.who(station)), texts.notSent({ command }));
    return new LhError("TIMEOUT", this.advised(what, texts.checkWiring()));
  }

  private who({ name, address }: Station): { name: string; place: Phrase } {
    const { connector, medium } = this;
    const speed = connector.speedSetOutside ? texts.speedSetOutside({ speed: medium.speed }) : medium.speed;
    return { name, place: texts.place({ address, port: connector.name, speed }) };
  }

  /** A gateway in telnet mode passes some frames and spoils others, so its mode is always worth a word. */
  private advised(what: Phrase, advice: Phrase): Phrase {
    if (!this.connector.failsSilently) return sentences(what, advice);
    if (this.anyAnswered) return sentences(sentences(what, advice), texts.checkGatewayMode());
    return sentences(sentences(what, texts.gatewayMode()), advice);
  }
}
