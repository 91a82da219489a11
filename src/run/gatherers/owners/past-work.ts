import type { History } from '../../../history/history.ts';
import { buildPeopleIndex, type PeopleIndex } from '../../../history/people/people-index.ts';
import type { Item } from '../../../item/item.ts';
import { Ledger, type Identity } from '../../../item/ledger.ts';
import type { Contribution } from '../../../source/live-reads.ts';
import { oneLine, shorten } from '../../../text/inert.ts';
import type { OwnersSettings } from '../../../features/owners/settings.ts';

/** What the history and the newest commits say of who works on what. */
export function indexPastWork(
  { issues }: History,
  contributions: Contribution[],
  { teams }: OwnersSettings,
  identity: Identity,
): PeopleIndex {
  // Were an issue that is merely handed out taken for experience, whoever got the first would get them all.
  const isHandedOut = (item: Item) =>
    item.state === 'open' &&
    item.assignees.length > 0 &&
    (teams !== undefined || weAssigned(new Ledger(item, identity)));
  return buildPeopleIndex(
    issues
      .filter(({ item }) => !isHandedOut(item))
      .map(({ item: { author, assignees, labels }, template, ...issue }) => ({
        ...issue,
        author,
        assignees,
        labels,
      })),
    contributions.flatMap(({ author, title, at }) =>
      author === null || author.endsWith('[bot]')
        ? []
        : { name: `"${shorten(oneLine(title), 50)}"`, title, text: '', author, createdAt: at },
    ),
  );
}

function weAssigned(ledger: Ledger): boolean {
  return ledger.last((event, by) => event.kind === 'assigned' && by === 'us') >= 0;
}
