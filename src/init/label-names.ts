import { fold } from '../text/names.ts';

const MAX_LABEL_LENGTH = 50;

/** Lower case, with a hyphen for each run of spaces and signs. `c++` and `1.2` keep theirs. */
export function slug(text: string): string {
  // A variation selector is a mark, but belongs to the emoji before it.
  return fold(text)
    .replaceAll('\ufe0f', '')
    .split(/[^\p{L}\p{M}\p{N}+#.]+/u)
    .filter(Boolean)
    .join('-');
}

/** An option without the explanation that follows it: "High (data is lost)" is "High". */
export function headOf(option: string): string {
  return option.split(/ [(–—-] ?|[:：] |（/)[0]?.trim() || option;
}

const lastPart = (label: string) => label.slice(label.search(/[^/:]*$/));

/** The repository's label for a name: `area/db`, `Area: DB` and `db` all stand for "DB". */
export function existingLabel(name: string, labels: string[], family?: RegExp): string | undefined {
  const wanted = slug(name);
  if (wanted === '') return undefined;
  const fitting = labels.filter((label) => slug(label) === wanted || slug(lastPart(label)) === wanted);
  return fitting.find((label) => family?.test(label)) ?? fitting[0];
}

/** A new label in the repository's style. Undefined if GitHub would not take it. */
export function newLabel(family: string, name: string, labels: string[]): string | undefined {
  const count = (separator: RegExp) => labels.filter((label) => separator.test(label)).length;
  const [slashes, spaced, colons] = [count(/\w\//), count(/\w: /), count(/\w:\S/)];
  const separator = slashes >= Math.max(spaced, colons) ? '/' : spaced >= colons ? ': ' : ':';
  const own = slug(name).startsWith(`${family}-`) ? slug(name).slice(family.length + 1) : slug(name);
  const label = `${family}${separator}${own}`;
  return own !== '' && label.length <= MAX_LABEL_LENGTH ? label : undefined;
}
