import { LhError } from "../../errors";
import { isBlank, partOf, readList, readObject, refusal } from "../../input/quantity";
import type { Text } from "../../phrase";
import { compact, type Curve, readCurve } from "./curve";
import { judge, type Judgement } from "./judge";
import { texts } from "./texts";
import { typicalOf } from "./typical";

/** The newest good curves of one profile. */
export interface Reference {
  profile: string;
  curves: Curve[];
}

/** What is stored, exported and imported. A list, so that no profile's name can clash with a property of Object. */
export interface References {
  format: 1;
  references: Reference[];
}

export const CURVES_NEEDED = 20;
export const DEFAULT_PROFILE = "default";
export const NO_REFERENCES: References = { format: 1, references: [] };

const CURVES_KEPT = 30;
const SAMPLES_KEPT = 150;
const MAX_PROFILES = 100;
const MAX_NAME = 200;

function holding(references: Reference[]): References {
  if (references.length <= MAX_PROFILES) return { format: 1, references };
  throw new LhError("INVALID_INPUT", texts.profilesFull({ limit: MAX_PROFILES }));
}

/** Undefined where none is named. */
export function readProfile(input: unknown, what: Text): string | undefined {
  if (isBlank(input)) return undefined;
  const name = typeof input === "number" ? String(input) : input;
  if (typeof name === "string" && name.length <= MAX_NAME) return name;
  throw refusal(input, what, texts.giveShortText({ limit: MAX_NAME }));
}

function readReference(input: unknown, what: Text): Reference {
  const fields = readObject(input, what);
  const profile = readProfile(fields.profile, partOf(what, "profile"));
  if (profile === undefined) throw refusal(profile, partOf(what, "profile"), texts.giveProfileName());
  const curves = readList(fields.curves, partOf(what, "curves"));
  if (curves.length === 0 || curves.length > CURVES_KEPT) {
    throw new LhError("INVALID_INPUT", texts.curveCount({ what, count: curves.length, limit: CURVES_KEPT }));
  }
  return {
    profile,
    curves: Array.from(curves, (curve, index) => readCurve(curve, partOf(partOf(what, "curves"), index), SAMPLES_KEPT)),
  };
}

/** Checks all of it, and shares nothing with the input. */
export function readReferences(input: unknown, what: Text): References {
  const { format, references } = readObject(input, what);
  if (format !== 1) throw refusal(format, texts.formatOf({ what }), texts.otherFormat());
  const listed = readList(references, texts.referencesOf({ what }));
  if (listed.length > MAX_PROFILES) throw refusal(listed, what, texts.tooManyProfiles({ limit: MAX_PROFILES }));
  const read = Array.from(listed, (reference, index) => readReference(reference, `references[${index}]`));
  const twice = read.find(({ profile }, index) => read.findIndex((other) => other.profile === profile) < index);
  if (twice) throw refusal(twice.profile, texts.profileOf({ what }), texts.profileTwice());
  return holding(read);
}

export function curvesOf({ references }: References, profile: string): Curve[] {
  return references.find((reference) => reference.profile === profile)?.curves ?? [];
}

export function only({ references }: References, profile: string): References {
  return holding(references.filter((reference) => reference.profile === profile));
}

export function without({ references }: References, ...profiles: string[]): References {
  return holding(references.filter((reference) => !profiles.includes(reference.profile)));
}

/** Each added reference replaces the one of its profile. */
export function merged(known: References, added: Reference[]): References {
  return holding([...without(known, ...added.map(({ profile }) => profile)).references, ...added]);
}

export function learn(known: References, profile: string, curve: Curve): References {
  const curves = [...curvesOf(known, profile), compact(curve, SAMPLES_KEPT)].slice(-CURVES_KEPT);
  return merged(known, [{ profile, curves }]);
}

export function check(known: References, profile: string, curve: Curve): Judgement {
  const curves = curvesOf(known, profile);
  if (curves.length >= CURVES_NEEDED) return judge(typicalOf(curves), curve);
  throw new LhError(
    "NOT_LEARNED",
    texts.notLearned({ profile, count: curves.length, needed: CURVES_NEEDED, missing: CURVES_NEEDED - curves.length }),
  );
}
