import { isMaintainer, type Facts } from '../../conditions/facts.ts';
import { Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { durationOf } from '../../config/duration.ts';
import type { Proposal, ProposedComment } from '../../plan/proposal.ts';
import { hashOf } from '../../text/hash.ts';
import { matchesWildcard } from '../../text/names.ts';
import type { Feature, Scene } from '../feature.ts';
import { findProblems } from './problems.ts';
import { compileRequirements } from './requirements.ts';
import type { ChecksSource } from './schema.ts';
import { FIXED, NOTE_KEY, readWarning, writeWarning, type PostedWarning, type Warning } from './warning.ts';

const ASK = 'Please edit the description:';
const THANKS = 'Thank you. The description has all that was asked for.';
const CLOSED = 'This is closed for now. It will be reopened when the description is fixed.';
const UNITS: Record<string, string> = { h: 'hour', d: 'day', w: 'week' };

function inWords(duration: string): string {
  const count = parseFloat(duration);
  return `${count} ${UNITS[duration.slice(-1).toLowerCase()]}${count === 1 ? '' : 's'}`;
}

function note(text: string, warning: Warning, repeat: 'edit' | 'again' = 'edit'): ProposedComment {
  return { key: NOTE_KEY, text, data: writeWarning(warning), repeat };
}

export function compile(section: ChecksSource, context: CompileContext): Feature {
  const requirements = compileRequirements(section, context);
  const wording = context.wording(section, 'comment', { problems: 'text' });
  const { label, 'close-after': deadline } = section;
  const add = label === undefined ? [] : [context.addedLabel(label, section, 'label')];
  if (label?.includes('{{'))
    context.at(section, 'label').fault('This label takes no {{ placeholder }}. Write its name.');

  function listing(problems: string[], facts: Facts): string | Unknown {
    const list = `\n\n${problems.map((problem) => `- ${problem}`).join('\n')}\n\n`;
    const text = wording?.markdown({ ...facts, variables: { problems: list } }) ?? ASK + list;
    return text instanceof Unknown ? text : text.replace(/ ?\n\n+(?: (?! ))?/g, '\n\n').trim();
  }

  function* askForFixes(
    problems: string[],
    facts: Facts,
    posted: PostedWarning | undefined,
  ): Generator<Proposal> {
    const because = `checks: ${problems.join(' ')}`;
    const text = listing(problems, facts);
    const listed = hashOf(problems);
    if (text instanceof Unknown) {
      const stage = posted?.stage ?? 'asked';
      yield { because, add };
      yield { because, add, comment: note(wording?.source ?? '', { listed, stage }), hangsOn: text };
      return;
    }
    if (deadline === undefined || facts.ledger.personDid('reopened')) {
      yield { because, add, comment: note(text, { listed, stage: 'asked' }) };
      return;
    }
    const warning = `${text}\n\nThis may be closed if it is not fixed within ${inWords(deadline)}.`;
    // An edit notifies nobody, so a deadline that the comment did not name gets a comment of its own.
    if (!posted || posted.stage === 'asked') {
      yield { because, add, comment: note(warning, { listed, stage: 'warned' }, 'again') };
      return;
    }
    const since = posted.listed === FIXED ? facts.now : posted.since;
    yield { because, add, comment: note(warning, { listed, stage: 'warned', since }) };
    if (facts.now - (since ?? posted.postedAt) < durationOf(deadline)) return;
    yield {
      because: `checks: not fixed within ${inWords(deadline)} of the warning`,
      add,
      comment: note(`${text}\n\n${CLOSED}`, { listed, stage: 'closed', since }),
      close: { reason: 'not-planned' },
    };
  }

  function acceptFixes({ item, ledger }: Facts, posted: PostedWarning | undefined): Proposal {
    // What we did after the fix was noted is another feature's doing. What we did before may be left from a failed run.
    const isFromWarning = (index: number) =>
      posted !== undefined &&
      (posted.listed !== FIXED || (item.timeline[index]?.at ?? Infinity) < posted.editedAt);
    const isShared = (name: string) =>
      context.references.filter((other) => other.adds && matchesWildcard(other.name, name)).length > 1;
    const reopen = posted?.stage === 'closed' && ledger.ourClose >= 0 && isFromWarning(ledger.ourClose);
    return {
      because: 'checks: nothing is left to fix',
      withdraw: add.filter((name) => !isShared(name) || isFromWarning(ledger.labelChoice(name)?.index ?? -1)),
      reopen,
      comment:
        posted && (item.state === 'open' || reopen)
          ? note(THANKS, { listed: FIXED, stage: posted.stage })
          : undefined,
    };
  }

  function* propose({ facts }: Scene): Generator<Proposal> {
    const { item, form, ledger } = facts;
    if (item.authorIsBot || isMaintainer(item)) return;
    const problems = findProblems(item.body, form, requirements);
    const posted = readWarning(ledger);
    if (problems instanceof Unknown) yield { because: 'checks', add, hangsOn: problems };
    else if (problems.length === 0) yield acceptFixes(facts, posted);
    else if (item.state === 'open') yield* askForFixes(problems, facts, posted);
    else if (posted?.stage === 'closed' && ledger.ourClose >= 0)
      yield { because: 'checks: it is not fixed', add };
  }

  return { key: 'checks', gate: context.gate(section, 'issues'), propose };
}
