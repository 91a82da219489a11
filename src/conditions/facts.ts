import type { Field, FilledForm } from '../forms/template.ts';
import { MAINTAINERS, type Item, type Time } from '../item/item.ts';
import type { Ledger } from '../item/ledger.ts';
import { reviewState } from '../item/review-state.ts';
import type { Answer } from '../model/question.ts';
import { fold, includesName, matchesWildcard, sameName } from '../text/names.ts';
import { joinUnknowns, Unknown, type Verdict } from './verdict.ts';

export type Value = boolean | number | string | string[];

/** `answer` is a form's: text or a list, depending on the field. */
export type ValueType = 'boolean' | 'number' | 'text' | 'list' | 'answer';

/** All that a condition can see. */
export interface Facts {
  item: Item;
  ledger: Ledger;
  form: FilledForm;
  now: Time;
  answers: ReadonlyMap<string, Answer>;
  /** By `fileValueKey`. */
  fileValues: ReadonlyMap<string, string>;
  /** The item's labels, with what has been proposed so far. */
  labels: readonly string[];
  /** Labels, or wildcards, that a proposal hanging on an unknown would add or remove. */
  unsureLabels: ReadonlyMap<string, Unknown>;
  matched: Verdict;
  /** What a feature offers to its own placeholders, such as `value`. It must have made them safe. */
  variables?: Readonly<Record<string, Value>>;
}

export const DAY = 86_400_000;

interface Fact {
  type: ValueType;
  about: string;
  /** Every value that it can have, so that a misspelt one is caught. */
  values?: string[];
  read(facts: Facts): Value | Unknown;
}

const fact = (type: ValueType, about: string, read: Fact['read'], values?: string[]): Fact => ({
  type,
  about,
  read,
  values,
});

export const FACTS: ReadonlyMap<string, Fact> = new Map(
  Object.entries({
    number: fact('number', "The item's number.", ({ item }) => item.number),
    title: fact('text', 'The title.', ({ item }) => item.title),
    body: fact('text', 'The body as it was written.', ({ item }) => item.body),
    text: fact(
      'text',
      "The title and body without the template's own words, comments and unticked boxes.",
      ({ item, form }) => `${item.title}\n\n${form.ownWords}`,
    ),
    author: fact(
      'text',
      "The author's login; `ghost` for a deleted account.",
      ({ item }) => item.author ?? 'ghost',
    ),
    state: fact('text', '`open` or `closed`.', ({ item }) => item.state, ['open', 'closed']),
    form: fact(
      'text',
      'The file name of the template that the body came from, or "".',
      ({ form }) => form.template?.file ?? '',
    ),
    matched: fact(
      'boolean',
      'An earlier rule matched, or what it did still stands.',
      ({ matched }) => matched,
    ),
    comments: fact('number', "The number of comments, without the action's own.", peopleComments),
    reactions: fact('number', 'The number of reactions.', ({ item }) => item.reactions),
    assignees: fact('number', 'The number of assignees.', ({ item }) => item.assignees.length),
    is_issue: fact('boolean', 'It is an issue.', ({ item }) => !item.pull),
    is_pr: fact('boolean', 'It is a pull request.', ({ item }) => Boolean(item.pull)),
    is_draft: fact('boolean', 'It is a draft pull request.', ({ item }) => item.pull?.draft ?? false),
    is_merged: fact('boolean', 'It is a merged pull request.', ({ item }) => item.pull?.merged ?? false),
    is_bot: fact('boolean', 'An app opened it.', ({ item }) => item.authorIsBot),
    is_maintainer: fact(
      'boolean',
      'GitHub shows the author as an owner, member or collaborator.',
      ({ item }) => isMaintainer(item),
    ),
    is_first_time: fact('boolean', 'GitHub shows the author as a first-time contributor.', ({ item }) =>
      item.association.startsWith('FIRST_TIME'),
    ),
    age_days: fact('number', 'Days since it was opened.', ({ item, now }) =>
      daysBetween(item.createdAt, now),
    ),
    idle_days: fact('number', 'Days since a person last did anything on it.', ({ ledger, now }) =>
      daysBetween(ledger.lastActivity, now),
    ),
    head_branch: fact(
      'text',
      'The branch that a pull request comes from, or "".',
      ({ item }) => item.pull?.headBranch ?? '',
    ),
    base_branch: fact(
      'text',
      'The branch that a pull request goes into, or "".',
      ({ item }) => item.pull?.baseBranch ?? '',
    ),
    changed_files: fact(
      'number',
      'The number of files that a pull request changes.',
      ({ item }) => item.pull?.changedFiles ?? 0,
    ),
    changed_lines: fact('number', 'Lines added plus lines removed.', ({ item }) =>
      item.pull
        ? (item.pull.changedLines ?? new Unknown(['the number of changed lines, which the snapshot lacks']))
        : 0,
    ),
    review: fact(
      'text',
      '`approved`, `changes-requested` or `none`, by the reviews of people with write access since the last push.',
      ({ item }) => reviewState(item),
      ['approved', 'changes-requested', 'none'],
    ),
  }),
);

interface FactFunction {
  /** What each argument names. All are text. */
  takes: ('field' | 'option' | 'label' | 'rule' | 'question' | 'text' | 'path' | 'key')[];
  type: ValueType;
  about: string;
  call(facts: Facts, first: string, second: string): Value | Unknown;
}

const ofAnswer = (type: ValueType, about: string, read: (answer: Answer) => Value): FactFunction => ({
  takes: ['question'],
  type,
  about,
  call(facts, name) {
    const answer = facts.answers.get(name);
    return answer && answer.value !== null ? read(answer) : new Unknown([name]);
  },
});

export const FUNCTIONS: ReadonlyMap<string, FactFunction> = new Map(
  Object.entries<FactFunction>({
    field: {
      takes: ['field'],
      type: 'answer',
      about: 'The answer as text ("" if there is none), or a list for checkboxes and multiple choice.',
      call: ({ form }, id) => fieldValue(form, id),
    },
    selected: {
      takes: ['field', 'option'],
      type: 'boolean',
      about: 'That option is chosen or ticked.',
      call: ({ form }, id, option) => includesName([fieldValue(form, id)].flat(), option),
    },
    has_label: {
      takes: ['label'],
      type: 'boolean',
      about: 'A label that matches is on, or was proposed earlier. `*` is a wildcard.',
      call: hasLabel,
    },
    label_days: {
      takes: ['label'],
      type: 'number',
      about: 'Days since the label was put on; -1 without it.',
      call: labelDays,
    },
    replied_since: {
      takes: ['label'],
      type: 'boolean',
      about: 'The author commented, edited or pushed after the label was last put on.',
      call: (facts, glob) => happenedSince(facts, glob, (index) => facts.ledger.authorRepliedAfter(index)),
    },
    pushed_since: {
      takes: ['label'],
      type: 'boolean',
      about: 'The pull request got a push after the label was last put on.',
      call: (facts, glob) =>
        happenedSince(facts, glob, (index) => facts.ledger.last(({ kind }) => kind === 'pushed') > index),
    },
    comment_days: {
      takes: ['rule'],
      type: 'number',
      about: 'Days since the rule of that name last commented; -1 if it never did.',
      call: commentDays,
    },
    confidence: ofAnswer(
      'number',
      "The model's confidence in its answer, from 0 to 1.",
      (answer) => answer.confidence,
    ),
    reason: ofAnswer('text', "The model's reason for its answer.", (answer) => answer.reason),
    quote: ofAnswer(
      'text',
      'Words of the item that bear the answer out, or "".',
      (answer) => answer.quote ?? '',
    ),
    lower: {
      takes: ['text'],
      type: 'text',
      about: 'The text in lower case.',
      call: (_, text) => text.toLowerCase(),
    },
    file_value: {
      takes: ['path', 'key'],
      type: 'text',
      about: 'A key or JSONPath of a YAML or JSON file, as the pull request has it; "" if there is none.',
      call: ({ item, fileValues }, path, key) =>
        item.pull ? (fileValues.get(fileValueKey(path, key)) ?? new Unknown([fileValueKey(path, key)])) : '',
    },
  }),
);

export const fileValueKey = (path: string, key: string) => `${key} of the file ${path}`;

export const isMaintainer = (item: Item) => MAINTAINERS.includes(item.association);

/** By id, else by label. */
export function findField({ template }: FilledForm, id: string): Field | undefined {
  const fields = template?.fields ?? [];
  return (
    fields.find(({ key }) => key === id) ??
    fields.find(({ key }) => sameName(key, id)) ??
    fields.find(({ label }) => sameName(label, id))
  );
}

export function fieldValue(form: FilledForm, id: string): string | string[] {
  const field = findField(form, id);
  const answer = field && form.answers.get(field.key);
  if (field?.kind === 'checkboxes' || field?.multiple) return [answer ?? []].flat();
  return [answer ?? ''].flat().join(', ');
}

const daysBetween = (then: Time, now: Time) => Math.max(0, now - then) / DAY;

function peopleComments({ item, ledger }: Facts): number {
  return Math.max(
    0,
    item.comments -
      item.timeline.filter(({ kind }, index) => kind === 'commented' && ledger.by(index) === 'us').length,
  );
}

function unsureOf({ unsureLabels }: Facts, glob: string): Unknown | undefined {
  const overlaps = (label: string) => matchesWildcard(glob, label) || matchesWildcard(label, glob);
  return joinUnknowns([...unsureLabels].flatMap(([label, unknown]) => (overlaps(label) ? [unknown] : [])));
}

export function hasLabel(facts: Facts, glob: string): Verdict {
  const surelyOn = facts.labels.some(
    (label) => matchesWildcard(glob, label) && !facts.unsureLabels.has(fold(label)),
  );
  return surelyOn || (unsureOf(facts, glob) ?? false);
}

const lastPutOn = (ledger: Ledger, glob: string) =>
  ledger.last((event) => event.kind === 'labeled' && matchesWildcard(glob, event.label));

const isOnlyProposed = ({ item, labels }: Facts, glob: string) =>
  labels.some((label) => matchesWildcard(glob, label) && !includesName(item.labels, label));

function labelDays(facts: Facts, glob: string): number | Unknown {
  const on = hasLabel(facts, glob);
  if (on !== true) return on || -1;
  if (isOnlyProposed(facts, glob)) return 0;
  // With no event to go by, the latest time that it can have been put on keeps a deadline from coming early.
  return daysBetween(
    facts.item.timeline[lastPutOn(facts.ledger, glob)]?.at ?? facts.ledger.lastActivity,
    facts.now,
  );
}

function happenedSince(facts: Facts, glob: string, happenedAfter: (index: number) => boolean): Verdict {
  const index = lastPutOn(facts.ledger, glob);
  const wasOn = index >= 0 || facts.item.labels.some((label) => matchesWildcard(glob, label));
  return wasOn && !isOnlyProposed(facts, glob) && happenedAfter(index) && (unsureOf(facts, glob) ?? true);
}

function commentDays({ ledger, now }: Facts, rule: string): number {
  const note = ledger.note(`rule:${rule}`);
  return note ? daysBetween(note.event.at, now) : -1;
}
