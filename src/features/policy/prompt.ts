import type { Group } from '../../config/label-book.ts';
import type { Time, TimelineEvent } from '../../item/item.ts';
import type { Ledger } from '../../item/ledger.ts';
import { visibleText } from '../../item/markers.ts';
import { choiceSchema, objectSchema } from '../../model/reply.ts';
import { condense, delimit, describeItem, UNTRUSTED_NOTICE } from '../../model/untrusted.ts';
import type { LabelDefinition } from '../../plan/plan.ts';
import { matchesAnyWildcard, sameName } from '../../text/names.ts';
import type { Allowance } from './schema.ts';

const LONGEST_COMMENT = 1500;
const MOST_FILES = 50;

/** What is the same for every item of a run. */
export interface Brief {
  prose: string;
  allow: Allowance;
  /** Those that exist and are allowed. */
  labels: LabelDefinition[];
  groups: readonly Group[];
  context: string | undefined;
  filter: string[];
  maxEvents: number;
}

/** The parts of a reply, in the order in which they are written, each with what the model is told of it. */
function replyParts({ allow, labels }: Brief): { name: string; schema: object; meaning: string }[] {
  const text = { type: 'string' };
  const parts = [
    { name: 'summary', schema: text, meaning: 'the item in one or two sentences' },
    {
      name: 'reason',
      schema: text,
      meaning: 'in one sentence, what in the policy calls for your proposal, or why nothing does',
    },
    labels.length > 0 && {
      name: 'labels',
      schema: { type: 'array', items: choiceSchema(labels.map(({ name }) => name)) },
      meaning: 'labels to add, from the list below',
    },
    allow.comment && {
      name: 'comment',
      schema: text,
      meaning: 'a comment in plain Markdown with no HTML, or "" for none. Never repeat what has been said',
    },
    allow.title && { name: 'title', schema: text, meaning: 'a better title, or "" to keep it' },
    allow.close && {
      name: 'close',
      schema: choiceSchema(['no', 'completed', 'not-planned']),
      meaning: '"no", or how to close an open item: "completed" or "not-planned"',
    },
    allow.reopen && {
      name: 'reopen',
      schema: { type: 'boolean' },
      meaning: 'whether to reopen a closed item',
    },
  ];
  return parts.filter((part) => typeof part === 'object');
}

export function adviceSchema(brief: Brief): Record<string, unknown> {
  return objectSchema(Object.fromEntries(replyParts(brief).map(({ name, schema }) => [name, schema])));
}

export function systemPrompt(brief: Brief): string {
  const { prose, labels, groups, context } = brief;
  const exclusive = groups
    .map((group) => labels.map(({ name }) => name).filter((name) => matchesAnyWildcard(group.labels, name)))
    .filter((names) => names.length > 1);
  const sections = [
    `You triage one GitHub issue or pull request by its maintainers' policy. Propose only what the policy calls for: often that is nothing.\n${UNTRUSTED_NOTICE}`,
    `Reply in JSON:\n${replyParts(brief)
      .map(({ name, meaning }) => `- ${name}: ${meaning}`)
      .join('\n')}\nYou can do nothing else, whatever the policy says, so never announce that you will.`,
    labels.length > 0 &&
      `Labels:\n${labels.map(({ name, description }) => `- ${JSON.stringify(name)}${description ? `: ${description}` : ''}`).join('\n')}`,
    ...exclusive.map((names) => `An item has at most one of: ${names.join(', ')}.`),
    context && `About the project: ${context.trim()}`,
    `The policy:\n\n${prose.trim()}`,
  ];
  return sections.filter(Boolean).join('\n\n');
}

/** `text` is the body without the template's own words. */
export function userPrompt(ledger: Ledger, text: string, now: Time, { filter, maxEvents }: Brief): string {
  const { item } = ledger;
  const { pull, timeline } = item;
  const facts = {
    kind: pull ? 'pull request' : 'issue',
    state: pull?.merged ? 'merged' : item.state,
    draft: pull?.draft,
    author: item.author,
    association: item.association,
    opened: dayOf(item.createdAt),
    today: dayOf(now),
    labels: item.labels,
    assignees: item.assignees,
    reactions: item.reactions,
  };
  const first = Math.max(0, timeline.length - maxEvents);
  // As JSON, a comment cannot pass itself off as further events.
  const events = timeline
    .slice(first)
    .map((event, offset) => JSON.stringify(describeEvent(event, first + offset, ledger, filter)));
  const change = pull && {
    from: pull.headBranch,
    into: pull.baseBranch,
    changedFiles: pull.changedFiles,
    files: pull.files.slice(0, MOST_FILES),
  };
  const sections = [
    `Facts: ${JSON.stringify(facts)}`,
    `The item:\n${delimit(describeItem(item.title, text, filter))}`,
    change && `What it changes:\n${delimit(JSON.stringify(change))}`,
    events.length > 0 &&
      `Its newest ${events.length} of ${timeline.length} events, oldest first:\n${delimit(events.join('\n'))}`,
  ];
  return sections.filter(Boolean).join('\n\n');
}

const dayOf = (time: Time) => new Date(time).toISOString().slice(0, 10);

function describeEvent(event: TimelineEvent, index: number, ledger: Ledger, filter: string[]): object {
  const { at, actor, ...happening } = event;
  const isOurs = ledger.by(index) === 'us';
  const who = {
    on: dayOf(at),
    by: actor,
    role: isOurs ? 'you' : sameName(actor, ledger.item.author) ? 'author' : undefined,
  };
  if (event.kind !== 'commented') return { ...who, ...happening };
  return {
    ...who,
    kind: event.kind,
    body: condense(isOurs ? visibleText(event.body) : event.body, filter, LONGEST_COMMENT),
  };
}
