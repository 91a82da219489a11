import type { Facts } from '../../conditions/facts.ts';
import { or, type Verdict } from '../../conditions/verdict.ts';
import { withoutEvents } from '../../item/rewind.ts';
import { includesName, matchesAnyWildcard } from '../../text/names.ts';
import type { Scene } from '../feature.ts';
import type { Rule } from './rule.ts';

// A rule often makes its own condition false, as `not has_label(…)` does. These let it count all the same.

/** The rule's labels that are on by our doing, and that no earlier proposal accounts for. */
function ownLabels(rule: Rule, scene: Scene): string[] {
  const { ledger, labels } = scene.facts;
  return labels.filter(
    (label) =>
      matchesAnyWildcard(rule.labels, label) &&
      !scene.isWanted(label) &&
      ledger.mayBeOurs(ledger.labelChoice(label)?.index ?? -1),
  );
}

/** The timeline index of something that the rule did and that still stands, or -1. */
export function standingWork(rule: Rule, scene: Scene): number {
  const { ledger, item } = scene.facts;
  const { source } = rule;
  const initials = scene.groups.flatMap(({ initial }) => initial ?? []);
  for (const label of ownLabels(rule, scene)) {
    const index = ledger.labelChoice(label)?.index ?? -1;
    // A group puts its initial label on by itself, so that label alone does not show that the rule fired.
    if (!includesName(initials, label) || holdsButForOurWrites(rule, scene, index) === true) return index;
  }
  // A comment stays up for good, so a rule with labels goes by those.
  if (rule.add.length > 0) return -1;
  const note = ledger.note(rule.noteKey);
  if (note) return note.index;
  const removed = rule.remove.map(({ wildcard }) => wildcard);
  return ledger.last((event, _, index) => {
    if (!ledger.mayBeOurs(index)) return false;
    if (event.kind === 'unlabeled')
      return matchesAnyWildcard(removed, event.label) && !includesName(item.labels, event.label);
    if (event.kind === 'assigned')
      return includesName(source.assign ?? [], event.login) && includesName(item.assignees, event.login);
    if (event.kind === 'review-requested') return includesName(source.reviewers ?? [], event.reviewer);
    if (event.kind === 'renamed') return Boolean(source.title) && event.to === item.title;
    if (event.kind === 'typed') return includesName([source.type ?? ''], item.type);
    return (
      (event.kind === 'closed' && Boolean(source.close) && item.state === 'closed') ||
      (event.kind === 'reopened' && Boolean(source.reopen) && item.state === 'open')
    );
  });
}

/** Whether the condition would hold but for the rule's own labels. */
export function holdsButForOwnLabels(rule: Rule, scene: Scene): Verdict {
  const own = ownLabels(rule, scene);
  const { facts } = scene;
  return (
    own.length > 0 && rule.if.test({ ...facts, labels: facts.labels.filter((label) => !own.includes(label)) })
  );
}

/** Whether the condition would hold but for what we have written since the run that made the event at `index`. */
export function holdsButForOurWrites(rule: Rule, scene: Scene, index: number): Verdict {
  const { ledger, item, labels } = scene.facts;
  const start = ledger.startOfRun(index);
  const before = withoutEvents(item, (at) => at >= start && ledger.mayBeOurs(at));
  const facts: Facts = {
    ...scene.facts,
    item: before,
    ledger: ledger.of(before),
    labels: [...before.labels, ...labels.filter((label) => scene.isWanted(label))],
  };
  return or(rule.if.test(facts), holdsButForOwnLabels(rule, scene));
}
