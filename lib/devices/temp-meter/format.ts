import { LhError } from "../../errors";
import { record } from "../../protocol/compound-fields";
import { s16, type Field } from "../../protocol/fields";
import { read, table } from "../../commands/command";
import { roundTo } from "../../input/read-value";
import { readForm } from "../../commands/modbus-rows";
import { texts } from "./texts";

const FIRST_REGISTER = 22;
const MOST_DECIMALS = 3;
const raw = s16();

const registers = record({
  decimals: raw,
  filter: raw,
  retransmitMode: raw,
  retransmitLow: raw,
  retransmitHigh: raw,
  sensorFault: raw,
  fahrenheit: raw,
});

/** What a temperature register means, in one request. */
export const { "get-format": getFormat } = table({
  "get-format": read({ summary: "Registers 22-28.", rtu: readForm(FIRST_REGISTER, 7), result: registers }),
});

export interface MeterFormat {
  decimals: number;
  fahrenheit: number;
}

/** Whether the meter can have these settings. */
export function isPossibleFormat({ decimals, fahrenheit }: MeterFormat): boolean {
  return decimals >= 0 && decimals <= MOST_DECIMALS && (fahrenheit === 0 || fahrenheit === 1);
}

/** A temperature register of a meter in this format, as °C. */
export function temperatureField({ decimals, fahrenheit }: MeterFormat): Field<number> {
  if (!isPossibleFormat({ decimals, fahrenheit })) {
    throw new LhError("DEVICE_ERROR", texts.impossibleFormat({ decimals, fahrenheit }));
  }
  const shown = s16({ unit: "°C", per: 10 ** decimals });
  if (!fahrenheit) return shown;
  return {
    ...shown,
    write: (celsius, wire) => shown.write(roundTo(celsius * 1.8 + 32, 10 ** -decimals), wire),
    read: (data, wire) => roundTo((shown.read(data, wire) - 32) / 1.8, 10 ** -(Math.max(decimals, 1) + 1)),
  };
}
