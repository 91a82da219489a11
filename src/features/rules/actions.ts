import type { Facts } from '../../conditions/facts.ts';
import type { Name, Wording } from '../../conditions/placeholders.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { inertTitle, oneLine, shorten } from '../../text/inert.ts';
import type { Rule } from './rule.ts';

/** What a rule does when it matches, with its placeholders filled in. */
export function proposalOf(rule: Rule, facts: Facts): Proposal {
  const { source } = rule;
  const unknowns: Unknown[] = [];
  const filled = <Value>(value: Value | Unknown, standIn: Value): Value => {
    if (!(value instanceof Unknown)) return value;
    unknowns.push(value);
    return standIn;
  };
  const names = (wordings: Wording[]): Name[] =>
    wordings.flatMap((wording) => filled(wording.names(facts), [{ text: wording.wildcard, from: 'config' }]));
  // A reporter may not choose whom to notify, nor widen a removal with a wildcard.
  const trusted = (wordings: Wording[]) =>
    names(wordings)
      .filter(({ from }) => from !== 'free')
      .map(({ text }) => text);
  const add = names(rule.add);
  const comment = rule.comment && filled(rule.comment.markdown(facts), rule.comment.source).trim();
  const { ownTitle } = facts.ledger;
  const title =
    rule.newTitle &&
    filled(rule.newTitle.plain({ ...facts, item: { ...facts.item, title: ownTitle } }), rule.newTitle.source);
  return {
    because: reasonOf(rule, facts),
    add: add.map(({ text }) => text),
    mustExist: source.create ? [] : add.filter(({ from }) => from !== 'config').map(({ text }) => text),
    remove: names(rule.remove)
      .filter(({ text, from }) => from === 'config' || !text.includes('*'))
      .map(({ text }) => text),
    withdraw: source.sync ? rule.labels : [],
    force: forceOf(rule),
    condition: rule.if,
    fromModel: rule.questions.length > 0,
    comment: comment ? { key: rule.noteKey, text: comment, repeat: 'with-label' } : undefined,
    title: title && inertTitle(title, ownTitle),
    type: rule.type && trusted([rule.type])[0],
    assign: trusted(rule.assign).map(withoutAt),
    reviewers: source.reviewers?.map(withoutAt),
    close: source.close ? { reason: source.close === true ? 'not-planned' : source.close } : undefined,
    reopen: source.reopen,
    lock: source.lock,
    hangsOn: joinUnknowns(unknowns),
  };
}

/** What a `sync` rule does when it does not match. */
export function withdrawalOf(rule: Rule): Proposal {
  return {
    because: `${rule.title}: no longer holds: ${shorten(rule.if.source, 200)}`,
    withdraw: rule.labels,
    force: forceOf(rule),
    condition: { test: (facts) => rule.if.test(facts) === false },
    fromModel: rule.questions.length > 0,
  };
}

const withoutAt = (login: string) => login.replace(/^@/, '');

const forceOf = ({ source }: Rule) => (source.force === true ? 'always' : source.force || undefined);

function reasonOf(rule: Rule, { answers }: Facts): string {
  const said = rule.questions.flatMap((name) => {
    const answer = answers.get(name);
    return answer && answer.value !== null
      ? [`${name} is ${answer.value}${answer.reason ? `: ${oneLine(answer.reason)}` : ''}`]
      : [];
  });
  return `${rule.title}: ${shorten(rule.if.source, 200)}${said.length > 0 ? ` (${said.join('; ')})` : ''}`;
}
