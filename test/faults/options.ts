const LARGEST = 2 ** 31 - 1;

/** Reads a command-line option that counts something. */
export function wholeOption(values: Record<string, unknown>, name: string): number | undefined {
  if (values[name] === undefined) return undefined;
  const value = Number(values[name]);
  if (Number.isInteger(value) && value >= 1 && value <= LARGEST) return value;
  throw new Error(`--${name} takes a whole number from 1 to ${LARGEST}, not "${values[name]}".`);
}
