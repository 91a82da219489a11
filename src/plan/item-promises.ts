import type { Facts } from '../conditions/facts.ts';
import type { Config } from '../config/config.ts';
import { matchesAnyWildcard, sameName } from '../text/names.ts';
import type { Change } from './operation.ts';

const MAX_ASSIGNEES = 10;

/** Why a change other than to labels may not be made. Undefined if it may. */
export function whyNot(change: Change, { item, ledger, labels }: Facts, config: Config): string | undefined {
  switch (change.kind) {
    case 'title':
      return ledger.personDid('renamed') ? 'a person changed the title' : undefined;
    case 'type': {
      const last = ledger.last(({ kind }) => kind === 'typed');
      return (last < 0 ? item.type !== null : ledger.by(last) === 'person')
        ? 'a person chose the type'
        : undefined;
    }
    case 'assign':
      if (ledger.last((event) => event.kind === 'unassigned' && sameName(event.login, change.login)) >= 0)
        return 'a person unassigned them';
      return item.assignees.length >= MAX_ASSIGNEES ? `GitHub allows ${MAX_ASSIGNEES} assignees` : undefined;
    case 'request-review':
      if (sameName(change.reviewer, item.author)) return 'they are the author';
      return wasAsked(change.reviewer, ledger.item) ? 'a reviewer is asked once' : undefined;
    case 'close':
      return ledger.personDid('reopened') ? 'a person reopened it' : whyNeverClose(labels, config);
    case 'reopen':
      return ledger.ourClose < 0 || item.pull?.merged ? 'the action reopens only what it closed' : undefined;
    case 'lock':
      return ledger.personDid('unlocked') ? 'a person unlocked it' : undefined;
    default:
      return undefined;
  }
}

export function whyNeverClose(labels: readonly string[], config: Config): string | undefined {
  const label = labels.find((name) => matchesAnyWildcard(config.neverClose, name));
  return label && `it has the never-close label ${label}`;
}

function wasAsked(reviewer: string, { timeline }: Facts['item']): boolean {
  return timeline.some((event) =>
    'reviewer' in event
      ? sameName(event.reviewer, reviewer)
      : event.kind === 'reviewed' && sameName(event.actor, reviewer),
  );
}
