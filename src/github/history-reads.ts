import type { Item, Time } from '../item/item.ts';
import type { Log } from '../report/log.ts';
import type { LiveReads } from '../source/live-reads.ts';
import { cursorAfter, literal, PAGE_INFO, PAGE_SIZE, nodesOf, type Graph, type Page } from './graph.ts';
import { issueFragments, type ItemNode } from './item-node.ts';
import { isItem, type ItemReader } from './items.ts';
import { listItems } from './listing.ts';

const NEEDS = '`issues: write`';
const MAX_SEARCH_LENGTH = 256;

/** The reads that fill a history of issues. */
export function historyReads(
  graph: Graph,
  reader: ItemReader,
  log: Log,
): Pick<LiveReads, 'changedSince' | 'countIssues' | 'issueNumbers' | 'newestIssues' | 'searchIssues'> {
  async function* issuePages(selection: string, most: number): AsyncGenerator<Item[]> {
    let after: string | null = null;
    let left = most;
    while (left > 0) {
      const size = Math.min(left, PAGE_SIZE);
      const page: Page<ItemNode> | null = await graph.read(
        {
          field: ({ items }) =>
            `issues(first: ${Math.min(size, items)}, after: ${literal(after)}, ${selection}) { ${PAGE_INFO} nodes { ...issue } }`,
          fragments: issueFragments,
          items: size,
        },
        NEEDS,
      );
      const items = await Promise.all(nodesOf(page).map((node) => reader.complete(node, [])));
      if (items.length > 0) yield items.filter(isItem);
      after = cursorAfter(page);
      left = after === null ? 0 : left - items.length;
    }
  }

  // Pull requests cannot be filtered by time, so both kinds are listed first, and then read in order.
  async function* itemPages(since: Time | undefined): AsyncGenerator<Item[]> {
    const listings = await listItems(graph, { openOnly: false, by: 'updatedAt', since }, log);
    for (let start = 0; start < listings.length; start += PAGE_SIZE)
      yield await reader.readExisting(listings.slice(start, start + PAGE_SIZE).map(({ number }) => number));
  }

  return {
    changedSince(since, { pulls = false } = {}) {
      if (pulls) return itemPages(since);
      const filter =
        since === undefined ? '' : `filterBy: { since: ${literal(new Date(since).toISOString())} }`;
      return issuePages(`orderBy: { field: UPDATED_AT, direction: ASC } ${filter}`, Infinity);
    },

    async countIssues() {
      const page = await graph.read<{ totalCount: number }>(
        { field: 'issues(first: 1) { totalCount }' },
        NEEDS,
      );
      return page?.totalCount ?? 0;
    },

    async issueNumbers() {
      const numbers: number[] = [];
      let after: string | null = null;
      do {
        const field = `issues(first: ${PAGE_SIZE}, after: ${literal(after)}) { ${PAGE_INFO} nodes { number } }`;
        const page: Page<{ number: number }> | null = await graph.read({ field }, NEEDS);
        numbers.push(...nodesOf(page).map(({ number }) => number));
        after = cursorAfter(page);
      } while (after !== null);
      return numbers;
    },

    async newestIssues(count) {
      const issues: Item[] = [];
      for await (const page of issuePages('orderBy: { field: CREATED_AT, direction: DESC }', count))
        issues.push(...page);
      return issues;
    },

    async searchIssues(text, count = 30) {
      const words = plainWords(text);
      if (words === '') return [];
      const query = encodeURIComponent(`repo:${graph.name} is:issue ${words}`);
      const found = await graph.transport.get<{ items: { number: number }[] }>(
        `/search/issues?q=${query}&search_type=hybrid&per_page=${Math.min(count, PAGE_SIZE)}`,
        NEEDS,
      );
      return reader.readExisting(found?.items.map(({ number }) => number) ?? []);
    },
  };
}

/** Without the quotes, qualifiers and operators by which a title could steer the search. */
function plainWords(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  const plain = words.filter((word) => !['and', 'or', 'not'].includes(word)).join(' ');
  return [...plain].slice(0, MAX_SEARCH_LENGTH).join('');
}
