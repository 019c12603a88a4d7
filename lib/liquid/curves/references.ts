import { LhError } from "../../errors";
import { isBlank, readList, readObject, refusal } from "../../input/quantity";
import { compact, type Curve, readCurve } from "./curve";
import { judge, type Judgement } from "./judge";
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
  throw new LhError("INVALID_INPUT", `one node holds at most ${MAX_PROFILES} profiles: reset those no longer in use`);
}

/** Undefined where none is named. */
export function readProfile(input: unknown, what: string): string | undefined {
  if (isBlank(input)) return undefined;
  const name = typeof input === "number" ? String(input) : input;
  if (typeof name === "string" && name.length <= MAX_NAME) return name;
  throw refusal(input, what, `give a text of at most ${MAX_NAME} characters`);
}

function readReference(input: unknown, what: string): Reference {
  const fields = readObject(input, what);
  const profile = readProfile(fields.profile, `${what}.profile`);
  if (profile === undefined) throw refusal(profile, `${what}.profile`, "give the profile's name");
  const curves = readList(fields.curves, `${what}.curves`);
  if (curves.length === 0 || curves.length > CURVES_KEPT) {
    throw new LhError("INVALID_INPUT", `${what} has ${curves.length} curves: a reference holds 1 to ${CURVES_KEPT}`);
  }
  return {
    profile,
    curves: Array.from(curves, (curve, index) => readCurve(curve, `${what}.curves[${index}]`, SAMPLES_KEPT)),
  };
}

/** Checks all of it, and shares nothing with the input. */
export function readReferences(input: unknown, what: string): References {
  const { format, references } = readObject(input, what);
  if (format !== 1) throw refusal(format, `the format of ${what}`, "this version reads what `export` gives, format 1");
  const listed = readList(references, `the references of ${what}`);
  if (listed.length > MAX_PROFILES) throw refusal(listed, what, `one node holds at most ${MAX_PROFILES} profiles`);
  const read = Array.from(listed, (reference, index) => readReference(reference, `references[${index}]`));
  const twice = read.find(({ profile }, index) => read.findIndex((other) => other.profile === profile) < index);
  if (twice) throw refusal(twice.profile, `a profile of ${what}`, "it is there twice; keep one");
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
    `profile "${profile}" has ${curves.length} of the ${CURVES_NEEDED} good curves needed to judge one: ` +
      `send ${CURVES_NEEDED - curves.length} more with the action "learn"`,
  );
}
