import type { Time } from '../item/item.ts';
import type { Log } from '../report/log.ts';
import { RefusedError, type Listing } from '../source/repository.ts';
import { cursorAfter, literal, nodesOf, PAGE_INFO, PAGE_SIZE, type Graph, type Page } from './graph.ts';

export interface Selection {
  openOnly: boolean;
  /** The time that `since` bounds, and that the result is in order of. */
  by: 'createdAt' | 'updatedAt';
  since: Time | undefined;
}

const KINDS = [
  { field: 'issues', name: 'issues', needs: '`issues: write`' },
  { field: 'pullRequests', name: 'pull requests', needs: '`pull-requests: write`' },
] as const;

/** Issues and pull requests, oldest first. A token that may see only one kind gets that kind. */
export async function listItems(graph: Graph, selection: Selection, log: Log): Promise<Listing[]> {
  const refused: (typeof KINDS)[number][] = [];
  const lists = await Promise.all(
    KINDS.map((kind) =>
      listKind(graph, kind, selection).catch((error: unknown) => {
        if (!(error instanceof RefusedError) || refused.push(kind) === KINDS.length) throw error;
        return [];
      }),
    ),
  );
  for (const { name, needs } of refused)
    log.notice(`The token cannot read ${name}, so they are left out. To include them, add ${needs}.`);
  const { by } = selection;
  return lists.flat().sort((left, right) => left[by] - right[by] || left.number - right.number);
}

async function listKind(
  graph: Graph,
  { field, needs }: (typeof KINDS)[number],
  { openOnly, by, since = -Infinity }: Selection,
): Promise<Listing[]> {
  // Newest first, so that paging can stop at `since`.
  const order = `orderBy: { field: ${by === 'createdAt' ? 'CREATED_AT' : 'UPDATED_AT'}, direction: DESC }`;
  const found = new Map<number, Listing>();
  let after: string | null = null;
  do {
    const page: Page<{ number: number; createdAt: string; updatedAt: string }> | null = await graph.read(
      {
        field: `${field}(first: ${PAGE_SIZE}, after: ${literal(after)}, ${order} ${openOnly ? 'states: OPEN' : ''}) {
          ${PAGE_INFO} nodes { number createdAt updatedAt } }`,
      },
      needs,
    );
    after = cursorAfter(page);
    for (const { number, createdAt, updatedAt } of nodesOf(page)) {
      const isPull = field === 'pullRequests';
      const listing = { number, isPull, createdAt: Date.parse(createdAt), updatedAt: Date.parse(updatedAt) };
      if (listing[by] >= since) found.set(number, listing);
      else after = null;
    }
  } while (after !== null);
  return [...found.values()];
}
