import type { Time } from '../../item/item.ts';
import { fold, sameName } from '../../text/names.ts';
import { buildSimilarityIndex } from '../similarity/similarity-index.ts';
import { Tally } from './tally.ts';
import type { Evidence, NewIssue, PastChange, PastIssue } from './work.ts';

const DAY = 86_400_000;
/** Fitted on the older four fifths of two trackers, then rounded. `changes` is a guess: neither has any. */
const WEIGHTS = {
  similar: 0.16,
  labels: 0.2,
  recent: 0.12,
  active: 0.05,
  reporter: 0.04,
  self: 0.14,
  maintainer: 0.06,
  mentioned: 0.2,
  changes: 0.12,
};
const NEIGHBOURS = 60;
/** The age at which work counts a quarter. Who is around changes faster than who knows what. */
const FADE_DAYS = { knowledge: 365, presence: 60 };
/** With fewer assigned issues than this, whoever closed an issue is taken to have handled it. */
const ENOUGH_ASSIGNED = 20;

export interface PeopleIndex {
  evidenceFor(issue: NewIssue): Evidence[];
}

interface Handled extends PastIssue {
  handlers: string[];
}

/** Learns who works on what. Issues that are neither assigned nor closed tell nothing, and may be passed. */
export function buildPeopleIndex(
  issues: readonly PastIssue[],
  changes: readonly PastChange[] = [],
): PeopleIndex {
  const settled = issues.filter(({ assignees, closedBy }) => assignees.length > 0 || closedBy !== null);
  const numbers = new Set(settled.map(({ number }) => number));
  let whole: PeopleIndex | undefined;
  return {
    evidenceFor(issue) {
      // An issue that is replayed must not see how it ended.
      const others = () => settled.filter(({ number }) => number !== issue.number);
      const index = numbers.has(issue.number)
        ? indexOf(others(), changes)
        : (whole ??= indexOf(settled, changes));
      return index.evidenceFor(issue);
    },
  };
}

function indexOf(issues: readonly PastIssue[], changes: readonly PastChange[]): PeopleIndex {
  // Ages count from the newest work, so that the ranking does not hang on the clock.
  const latest = [...issues, ...changes].reduce((time, { createdAt }) => Math.max(time, createdAt), 0);
  const faded = (time: Time, days: number) => (1 + (latest - time) / DAY / days) ** -2;
  const handled = handledAmong(issues);
  const byNumber = new Map(handled.map((issue) => [issue.number, issue]));
  const similarIssues = buildSimilarityIndex(handled.map((issue) => ({ ...issue, closedAt: null })));
  const similarChanges = buildSimilarityIndex(changes.map((change, number) => ({ ...change, number })));

  const [recent, active] = [new Tally(), new Tally()];
  const [byLabel, byReporter] = [new Map<string, Tally>(), new Map<string, Tally>()];
  for (const { handlers, createdAt, labels, author } of handled) {
    const amount = faded(createdAt, FADE_DAYS.knowledge);
    for (const login of handlers) {
      recent.add(login, faded(createdAt, FADE_DAYS.presence));
      for (const label of labels) tallyFor(byLabel, label).add(login, amount);
      if (author !== null) tallyFor(byReporter, author).add(login, amount);
    }
  }
  for (const issue of issues) {
    const { author, createdAt, closedAt } = issue;
    if (author !== null && recent.has(author)) active.add(author, faded(createdAt, FADE_DAYS.presence));
    if (typeof closedAt === 'number' && closedAt <= latest)
      for (const login of closerOf(issue)) active.add(login, faded(closedAt, FADE_DAYS.presence));
  }
  for (const { author, createdAt } of changes) active.add(author, faded(createdAt, FADE_DAYS.presence));
  const isInsider = (login: string) => recent.has(login) || active.has(login);
  const standing = [
    ...recent.share(WEIGHTS.recent, () => 'has handled issues lately'),
    ...active.share(WEIGHTS.active, () => 'has been active lately'),
  ];

  function bySimilarity(issue: NewIssue): Evidence[] {
    // An old issue in a backlog goes to today's people, so later work counts too.
    const query = { ...issue, createdAt: latest + 1 };
    const [handlers, writers] = [new Tally(), new Tally()];
    for (const { number, score } of similarIssues.similar(query, NEIGHBOURS)) {
      const { handlers: logins = [], createdAt = 0 } = byNumber.get(number) ?? {};
      for (const login of logins)
        handlers.add(login, score ** 2 * faded(createdAt, FADE_DAYS.knowledge), `#${number}`);
    }
    for (const { number, score } of similarChanges.similar(query, NEIGHBOURS)) {
      const change = changes[number];
      if (change)
        writers.add(change.author, score ** 2 * faded(change.createdAt, FADE_DAYS.knowledge), change.name);
    }
    return [
      ...handlers.share(WEIGHTS.similar, (examples) => `handled similar issues (${examples})`),
      ...writers.share(WEIGHTS.changes, (examples) => `wrote similar changes (${examples})`),
    ];
  }

  function byAuthor({ author, authorIsMaintainer, text }: NewIssue): Evidence[] {
    if (author === null) return [];
    const why = () => "has handled this reporter's issues";
    const earlier = byReporter.get(fold(author))?.share(WEIGHTS.reporter, why, 0.5) ?? [];
    // A stranger cannot pick who gets their issue.
    if (!authorIsMaintainer && !isInsider(author)) return earlier;
    const mentioned = new Tally();
    for (const [, login = ''] of text.matchAll(/(?<![\w`/])@([\w-]+)/g))
      if (isInsider(login) && !mentioned.has(login)) mentioned.add(login, 1);
    const weight = WEIGHTS.self * Number(isInsider(author)) + WEIGHTS.maintainer * Number(authorIsMaintainer);
    return [
      ...earlier,
      { login: author, weight, why: 'opened the issue and works on this repository' },
      ...mentioned.share(WEIGHTS.mentioned, () => 'is named in the issue'),
    ];
  }

  function byLabels({ labels }: NewIssue): Evidence[] {
    return labels.flatMap(
      (label) =>
        byLabel
          .get(fold(label))
          ?.share(WEIGHTS.labels / labels.length, () => `has handled ${label} issues`, 0.5) ?? [],
    );
  }

  return {
    evidenceFor: (issue) => [...bySimilarity(issue), ...byLabels(issue), ...byAuthor(issue), ...standing],
  };
}

function handledAmong(issues: readonly PastIssue[]): Handled[] {
  const enough = issues.filter(({ assignees }) => assignees.length > 0).length >= ENOUGH_ASSIGNED;
  return issues.flatMap((issue) => {
    const handlers = enough || issue.assignees.length > 0 ? issue.assignees : closerOf(issue);
    return handlers.length > 0 ? { ...issue, handlers } : [];
  });
}

/** Anyone can close their own issue, so that shows nothing. */
function closerOf({ closedBy, author }: PastIssue): string[] {
  return closedBy === null || sameName(closedBy, author) || closedBy.endsWith('[bot]') ? [] : [closedBy];
}

function tallyFor(tallies: Map<string, Tally>, name: string): Tally {
  const tally = tallies.get(fold(name)) ?? new Tally();
  tallies.set(fold(name), tally);
  return tally;
}
