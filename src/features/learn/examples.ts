import type { SortedIssue } from '../../history/learning/example.ts';
import { familyOf } from '../../history/learning/family-of.ts';
import type { PastIssue } from '../../history/past-issue.ts';
import type { Ledger } from '../../item/ledger.ts';
import { includesName, sameName } from '../../text/names.ts';

const isBot = (login: string | null) => login?.endsWith('[bot]') ?? false;

/** What people have made of an issue, as far as `patterns` go. Undefined if it can teach nothing. */
export function sortedIssue(
  issue: PastIssue,
  ledger: Ledger,
  patterns: readonly string[],
): SortedIssue | undefined {
  const { number, title, text, createdAt, item, closedBy } = issue;
  const isSettled =
    item.state === 'closed' &&
    ledger.ourClose < 0 &&
    !isBot(closedBy) &&
    !includesName(ledger.identity.logins, closedBy);

  function isConfirmed(label: string): boolean {
    const { by = 'person', index = -1 } = ledger.labelChoice(label) ?? {};
    if (by === 'person' || (by === 'template' && isSettled)) return true;
    // Whoever changed a label beside it, or closed the issue, saw it and let it stand. A reporter cannot take it off.
    const seen = ledger.last((event, doer) => {
      if (doer !== 'person' || isBot(event.actor)) return false;
      if ('label' in event) return familyOf(patterns, event.label) === familyOf(patterns, label);
      return (
        event.kind === 'closed' && isSettled && event.actor !== null && !sameName(event.actor, item.author)
      );
    });
    return seen > index;
  }

  const own = item.labels.filter((label) => familyOf(patterns, label) !== undefined);
  const labels = own.filter(isConfirmed);
  if (labels.length === 0 && !isSettled) return undefined;
  return {
    number,
    title,
    text,
    createdAt,
    labels,
    unconfirmed: own.filter((label) => !labels.includes(label)),
    isSettled,
  };
}
