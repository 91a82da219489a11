import type { Origin } from '../config/origins.ts';
import type { Fault } from '../files/fault.ts';
import { fold, includesName, matchesWildcard, sameName } from '../text/names.ts';
import { nearest } from '../text/nearest.ts';
import { overlap } from './logic/label-variables.ts';
import { isLocal, type Project } from './project.ts';

interface Mention {
  name: string;
  origin: Origin;
  /** The config defines it or may put it on. */
  makes: boolean;
}

/** Labels that do not exist, are spelled in two ways, or break the style of the rest. Each is named once. */
export function* labelNames({ config, templates, labels: existing }: Project): Generator<Fault> {
  const { labels: defined = {} } = config.source;
  const all: Mention[] = [
    ...Object.keys(defined).map((name) => ({ name, origin: config.origins.of(defined, name), makes: true })),
    ...config.references
      .filter(({ kind }) => kind === 'label')
      .map(({ name, origin, adds = false }) => ({ name, origin, makes: adds }))
      .sort((left, right) => (left.origin.line ?? 0) - (right.origin.line ?? 0)),
  ];
  const made = all.filter(({ makes }) => makes).map(({ name }) => name);
  const inPresets = all.filter(({ origin }) => !isLocal(origin)).map(({ name }) => name);
  const settled = [...(existing ?? []), ...templates.flatMap(({ labels }) => labels), ...inPresets];
  const mentions = firstOfEach(all.filter(({ origin }) => isLocal(origin)));
  const plain = mentions.filter(({ name }) => !name.includes('*'));
  const spellings = [...(existing ?? []), ...plain.map(({ name }) => name)];
  const style = styleChecker(plain, settled);

  function whyMissing({ name, makes }: Mention, labels: string[]): string | undefined {
    if (
      includesName([...Object.keys(defined), ...inPresets], name) ||
      labels.some((label) => matchesWildcard(name, label))
    )
      return undefined;
    if (name.includes('*'))
      return made.some((label) => overlap(label, name))
        ? undefined
        : `No label of the repository matches "${name}". Correct it, or define one under "labels".`;
    if (!makes && made.some((label) => matchesWildcard(label, name) && label !== '*')) return undefined;
    const near = nearest(name, labels);
    const remedy = makes ? 'define it under "labels", to give it a colour' : 'create it';
    return `The repository has no label "${name}"${makes ? ', so a run would create it' : ''}. ${near ? `Did you mean "${near}"? If not,` : 'Correct it, or'} ${remedy}.`;
  }

  for (const mention of mentions) {
    const { name, origin } = mention;
    const spelling = spellings.find((other) => sameName(other, name)) ?? name;
    const message =
      spelling === name
        ? ((existing && whyMissing(mention, existing)) ??
          (plain.includes(mention) ? style(mention) : undefined))
        : `"${name}" differs only in case or spacing from "${spelling}", ${existing?.includes(spelling) ? "the repository's label" : 'which the config also names'}. Write "${spelling}".`;
    if (message) yield { ...origin, message };
  }
}

function firstOfEach(mentions: Mention[]): Mention[] {
  const firsts = new Map<string, Mention>();
  for (const mention of mentions) {
    const first = firsts.get(mention.name) ?? mention;
    firsts.set(mention.name, { ...first, makes: first.makes || mention.makes });
  }
  return [...firsts.values()];
}

const PREFIXED = /^([\p{L}][\p{L}\p{N} _-]*?)( ?(?:\/|::?) ?)(\S.*)$/u;

const separatorOf = (name: string) => PREFIXED.exec(name)?.[2];
const wordsOf = (name: string) => fold(name).replace(/[\s/:_-]+/g, ' ');

/** A label that exists, or that a template or a preset chose, is taken as it is. */
function styleChecker(mentions: Mention[], settled: string[]): (mention: Mention) => string | undefined {
  const names = mentions.map(({ name }) => name);
  const separators = names.flatMap((name) => separatorOf(name) ?? []);
  const uses = (separator: string) => separators.filter((other) => other === separator).length;
  const [usual] = [...new Set(separators)].sort((left, right) => uses(right) - uses(left));
  const reported = new Set<string>();
  return ({ name, makes }) => {
    if (includesName(settled, name)) return undefined;
    const twin = [...settled, ...names].find((other) => wordsOf(other) === wordsOf(name));
    if (twin && !sameName(twin, name))
      return `"${name}" and "${twin}" are two labels in mixed naming styles. Write "${twin}" if they mean the same.`;
    const [, prefix, separator, rest] = PREFIXED.exec(name) ?? [];
    // In a name such as "CI/CD" the slash is no separator.
    if (
      !makes ||
      !separator ||
      separator === usual ||
      reported.has(separator) ||
      /^[A-Z]+\/[A-Z]+$/.test(name)
    )
      return undefined;
    reported.add(separator);
    return `"${name}" mixes naming styles with labels such as "${names.find((other) => separatorOf(other) === usual)}". Write "${prefix}${usual}${rest}".`;
  };
}
