import { adding, oneOrList, type Data } from '../import/native.ts';
import type { CodeOwnersRule } from '../owners/codeowners.ts';
import { existingLabel, newLabel } from './label-names.ts';

const MAX_RULES = 8;

/** A rule for each folder that CODEOWNERS names, the broadest first. GitHub itself asks the owners for a review. */
export function proposePathRules(codeOwners: CodeOwnersRule[], labels: string[]): Data[] {
  const folders = codeOwners
    .filter(({ owners }) => owners.length > 0)
    .flatMap(({ pattern, globs }) => {
      const parts = pattern
        .replace(/(\/\*{0,2})+$/, '')
        .split('/')
        .filter(Boolean);
      const name = parts.at(-1) ?? '';
      const isFolder = /^\.?[\w-]+$/.test(name) && (/\/\**$/.test(pattern) || name === name.toLowerCase());
      return isFolder
        ? [{ name: name.replace(/^\./, ''), depth: parts.length, glob: globs.at(-1) ?? '' }]
        : [];
    })
    .sort((left, right) => left.depth - right.depth);
  const globsByLabel = new Map<string, Set<string>>();
  for (const { name, glob } of folders) {
    const label = existingLabel(name, labels) ?? newLabel('area', name, labels);
    if (label !== undefined)
      globsByLabel.set(label, (globsByLabel.get(label) ?? new Set<string>()).add(glob));
  }
  return [...globsByLabel].slice(0, MAX_RULES).map(([label, globs]) => ({
    name: label,
    for: 'pull-requests',
    if: { files: oneOrList([...globs]) },
    ...adding([label]),
    sync: true,
  }));
}
