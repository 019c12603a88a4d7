export const LANGUAGES = ["en-US", "zh-CN"] as const;
export type Language = (typeof LANGUAGES)[number];

/** A plain string is the same in every language, as a name or a command is. */
export type Text = string | Phrase;

/** What may fill a placeholder. A list is joined with commas, and an error gives its message. */
export type PhraseValue = Text | number | Error | readonly (Text | number)[];

/** One entry of a catalogue. `{name}` is a placeholder. */
export interface Wording {
  en: string;
  zh: string;
}

/** A text for users, kept as a key and values until the reader's language is known. */
export class Phrase {
  constructor(
    readonly key: string,
    private readonly wording: Wording,
    readonly values: Readonly<Record<string, PhraseValue>> = {},
  ) {}

  in(language: Language): string {
    const template = language === "zh-CN" ? this.wording.zh : this.wording.en;
    return template.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
      const value = this.values[name];
      return value === undefined ? placeholder : render(value, language);
    });
  }

  toString(): string {
    return this.in("en-US");
  }
}

export function render(value: PhraseValue, language: Language): string {
  if (value instanceof Phrase) return value.in(language);
  if (value instanceof Error) return render((value as { text?: Text }).text ?? value.message, language);
  if (typeof value !== "object") return String(value);
  return value.map((item) => render(item, language)).join(language === "zh-CN" ? "、" : ", ");
}

/** The language that we have for a tag such as `zh-TW` or `de`. */
export function languageOf(tag: unknown): Language {
  return typeof tag === "string" && /^zh/i.test(tag) ? "zh-CN" : "en-US";
}

type Placeholders<Template> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;

type PhraseMaker<Names extends string> = { wording: Wording } & ([Names] extends [never]
  ? () => Phrase
  : (values: Record<Names, PhraseValue>) => Phrase);

/** Turns a folder's `texts.ts` into functions that make phrases. `tsc` holds each call to the entry's placeholders. */
export function catalogue<const Entries extends Record<string, Wording>>(
  area: string,
  entries: Entries,
): { [Key in keyof Entries]: PhraseMaker<Placeholders<Entries[Key]["en"]>> } {
  const makers = Object.entries(entries).map(([key, wording]) => {
    const make = (values?: Record<string, PhraseValue>): Phrase => new Phrase(`${area}.${key}`, wording, values);
    return [key, Object.assign(make, { wording })];
  });
  return Object.fromEntries(makers) as never;
}

/** Two sentences in a row, such as a cause and its remedy. */
export function sentences(first: PhraseValue, second: PhraseValue): Phrase {
  return new Phrase("sentences", { en: "{first} {second}", zh: "{first}{second}" }, { first, second });
}

/** A text that may not be ours, such as the system's own words for a failure, as a phrase. */
export function quoted(text: Text): Phrase {
  return text instanceof Phrase ? text : new Phrase("quoted", { en: "{text}", zh: "{text}" }, { text });
}
