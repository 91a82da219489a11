import { anyOf, oneOrList, type Condition } from '../native.ts';

type Scope = 'files' | 'all-files';

const isInverted = (glob: string) => glob.startsWith('!');
/** In minimatch two leading `!` cancel out. */
const simplified = (glob: string) => glob.replace(/^(?:!!)+/, '');

/** Some file matches some glob. A `!glob` stands by itself there, and takes nothing from its neighbours. */
export function anyGlobToAnyFile(written: string[], dot: boolean): Condition {
  const globs = written.map(simplified);
  const plain = globs.filter((glob) => !isInverted(glob));
  return anyOf([
    plain.length > 0 && matching('files', plain, dot),
    ...globs.filter(isInverted).map((glob) => matching('files', [glob], dot)),
  ]);
}

/** One single glob matches every file. */
export function anyGlobToAllFiles(globs: string[], dot: boolean): Condition {
  return anyOf(globs.map((glob) => matching('all-files', [simplified(glob)], dot)));
}

/** Some file, or every file, matches every glob. */
export function allGlobsTo(scope: Scope, written: string[], dot: boolean): Condition {
  if (written.length === 0) return 'changed_files > 0';
  const globs = written.map(simplified);
  const plain = globs.filter((glob) => !isInverted(glob));
  return matching(scope, [...(plain.length > 1 ? [plain] : plain), ...globs.filter(isInverted)], dot);
}

function matching(scope: Scope, entries: (string | string[])[], dot: boolean): Condition {
  const dotMatters = !dot && entries.flat().some((glob) => /[*?[(]/.test(glob));
  return { [scope]: oneOrList(entries), ...(dotMatters && { dot: false }) };
}
