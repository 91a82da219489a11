import { Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import type { Ledger } from '../../item/ledger.ts';
import type { Proposal, ProposedComment } from '../../plan/proposal.ts';
import { inertMarkdown, inertTitle } from '../../text/inert.ts';
import type { Feature, Scene } from '../feature.ts';
import { NOT_ASKED, NOTE_KEY, type Advice } from './advice.ts';
import type { Allowance, PolicySource } from './schema.ts';

export function compile(section: PolicySource, context: CompileContext): Feature {
  const { allow = {} } = section;
  const labels = allow.labels ?? [];
  for (const [index, name] of labels.entries()) context.at(labels, index).refer({ kind: 'label', name });
  if (labels.length === 0 && !Object.values(allow).includes(true)) {
    context
      .at(section, 'allow')
      .warn(
        'The policy is allowed nothing, so it is not used. Add, for example, allow: { labels: ["*"], comment: true }.',
      );
  }
  const gate = context.gate(section, 'both');

  function* propose({ facts, signals: { policy } }: Scene): Generator<Proposal> {
    if (policy === undefined || policy.kind === 'unknown') {
      // Behind an `if` that is unknown, the plan waits on that alone: the model's advice could not be used.
      const open = gate.if.test(facts);
      const cause = policy ? `the policy (${policy.why})` : NOT_ASKED;
      yield* possibilities(allow, open instanceof Unknown ? open : new Unknown([cause]));
    } else if (policy.advice && (policy.kind === 'advice' || facts.item.timeline.length <= policy.at)) {
      // Old advice is given only to the planner's look back, which finishes the writes of a run that was killed.
      yield proposalOf(policy.advice, facts.ledger);
    }
  }

  return { key: 'policy', gate, modelLabels: labels, needsLabels: labels.length > 0, propose };
}

/** Each thing that the policy might do. If the promises forbid them all, the model need not be asked. */
function possibilities(allow: Allowance, hangsOn: Unknown): Proposal[] {
  const options = [
    ...(allow.labels ?? []).map((label) => ({ add: [label], fillOnly: true })),
    allow.comment && { comment: { key: NOTE_KEY, text: '…', repeat: 'again' as const } },
    allow.title && { title: '…' },
    allow.close && { close: { reason: 'not-planned' as const } },
    allow.reopen && { reopen: true },
  ];
  return options.flatMap((option) =>
    option ? [{ because: 'policy', fromModel: true, hangsOn, ...option }] : [],
  );
}

function proposalOf(advice: Advice, ledger: Ledger): Proposal {
  const { labels, close, reopen } = advice;
  const title = inertTitle(advice.title, ledger.ownTitle);
  return {
    because: advice.reason ? `policy: ${advice.reason}` : 'policy',
    fromModel: true,
    add: labels,
    mustExist: labels,
    fillOnly: true,
    comment: commentOf({ ...advice, title }, ledger),
    title: title || undefined,
    close: close === 'no' ? undefined : { reason: close },
    reopen: reopen && close === 'no',
  };
}

/** The comment is written first, so its marker can tell a later run what else was meant to follow. */
function commentOf(
  { comment, labels, title, close, reopen }: Advice,
  ledger: Ledger,
): ProposedComment | undefined {
  const text = inertMarkdown(comment).trim();
  if (!text) return undefined;
  const last = ledger.note(NOTE_KEY);
  const isNews = last !== undefined && ledger.personActedAfter(last.index) && last.text !== text;
  return {
    key: NOTE_KEY,
    text,
    data: JSON.stringify({ labels, title, close, reopen }),
    repeat: isNews ? 'again' : undefined,
  };
}
