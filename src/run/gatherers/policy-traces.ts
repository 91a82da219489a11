import { NOTE_KEY } from '../../features/policy/advice.ts';
import type { Allowance } from '../../features/policy/schema.ts';
import type { TimelineEvent } from '../../item/item.ts';
import { deedOf } from '../../item/ledger.ts';
import { rewind } from '../../item/rewind.ts';
import { deedsOf } from '../../plan/deeds.ts';
import { planItem } from '../../plan/plan-item.ts';
import { matchesAnyWildcard } from '../../text/names.ts';
import type { Subject } from '../subject.ts';
import type { Ask } from './answer-source.ts';

/**
 * The timeline index of the policy's first write since a person last changed the item, or -1.
 *
 * A comment has its marker, but nothing on GitHub says who wanted a label. So a write of ours is the policy's if it is
 * allowed to make it and the rest of the config would not have. That way a run in which only rules acted, as in an
 * outage, is made up later with no stored state.
 */
export async function whereItActed(subject: Subject, allow: Allowance, ask: Ask): Promise<number> {
  const { item, ledger } = subject;
  const since = ledger.last((_, by) => by === 'person');
  const noteIndex = ledger.note(NOTE_KEY)?.index;
  const explanations = new Map<number, string[]>();
  for (const [index, event] of item.timeline.entries()) {
    if (index <= since || ledger.by(index) !== 'us') continue;
    if (index === noteIndex) return index;
    if (!isAllowed(event, allow)) continue;
    const start = ledger.startOfRun(index);
    if (!explanations.get(start)?.includes(deedOf(event)))
      explanations.set(start, await deedsWithoutPolicy(subject, start, deedOf(event), ask));
    if (!explanations.get(start)?.includes(deedOf(event))) return index;
  }
  return -1;
}

function isAllowed(event: TimelineEvent, allow: Allowance): boolean {
  if (event.kind === 'labeled') return matchesAnyWildcard(allow.labels ?? [], event.label);
  return Boolean(
    (event.kind === 'renamed' && allow.title) ||
    (event.kind === 'closed' && allow.close) ||
    (event.kind === 'reopened' && allow.reopen),
  );
}

/** What the run that began at `start` would have written with no policy. Questions are asked only if `deed` hangs on them. */
async function deedsWithoutPolicy(
  subject: Subject,
  start: number,
  deed: string,
  ask: Ask,
): Promise<string[]> {
  const { item, setting, signals } = subject;
  const replay = (answers: typeof signals.answers) =>
    planItem(rewind(item, start - 1), {
      ...setting,
      now: item.timeline[start]?.at ?? setting.now,
      signals: { ...signals, answers, policy: { kind: 'acted', at: -1 } },
      observe: undefined,
    });
  const { operations, held, waitsOn } = replay(signals.answers);
  const unasked = [...setting.config.questions.keys()].filter(
    (name) => waitsOn.has(name) && !signals.answers.has(name),
  );
  if (unasked.length === 0 || !deedsOf(held).includes(deed)) return deedsOf(operations);
  const answers = [...(await ask(subject, 'fast', unasked))].filter(
    ([, answer]) => answer.confidence >= setting.config.model.confidence,
  );
  return deedsOf(replay(new Map([...signals.answers, ...answers])).operations);
}
