import type { Item } from '../item/item.ts';
import { RefusedError, type Unread } from '../source/repository.ts';
import { sameName } from '../text/names.ts';
import { lacking, type GraphqlError } from './faults.ts';
import {
  cursorAfter,
  isForbidden,
  nodesOf,
  type Answer,
  type Capacity,
  type Graph,
  type Page,
} from './graph.ts';
import { filesField, itemFragments, itemOf, type ItemNode, type PullNode } from './item-node.ts';
import { timelineField } from './timeline.ts';

export const MAX_FILES = 3000;

/** Only REST tells a transferred issue from a deleted one, at a request each. A range may miss hundreds. */
const MAX_INQUIRIES = 3;

export const READ_ITEMS = '`issues: write` (for issues) or `pull-requests: write` (for pull requests)';

/** Reads items whole: every page of the timeline and of the file list. */
export class ItemReader {
  /** Pull requests that were seen to come from a fork. */
  readonly fromForks = new Set<number>();
  private readonly expected = new Map<number, Promise<Answer<ItemNode>>>();

  constructor(private readonly graph: Graph) {}

  expect(number: number): Promise<unknown> {
    const answer = this.expected.get(number) ?? this.ask(number);
    this.expected.set(number, answer);
    return answer;
  }

  async read(numbers: number[]): Promise<(Item | Unread)[]> {
    const answers = await Promise.all(
      numbers.map((number) => {
        const expected = this.expected.get(number);
        this.expected.delete(number);
        return expected ?? this.ask(number);
      }),
    );
    if (answers.length > 0 && answers.every(({ value, errors }) => !value && errors.some(isForbidden)))
      throw new RefusedError(lacking(READ_ITEMS));
    let inquiries = 0;
    return Promise.all(
      numbers.map((number, index) => {
        const { value, errors } = answers[index] as Answer<ItemNode>;
        if (value && sameName(value.repository.nameWithOwner, this.graph.name))
          return this.complete(value, errors);
        if (value) return transferred(number);
        const failure = errors.find(({ type }) => type !== 'NOT_FOUND');
        if (failure) return failed(number, failure);
        return inquiries++ < MAX_INQUIRIES ? this.inquire(number) : missing(number);
      }),
    );
  }

  /** Those of the numbers that are items, leaving what is expected for the run's own read. */
  async readExisting(numbers: number[]): Promise<Item[]> {
    const items = await Promise.all(
      numbers.map(async (number) => {
        const { value, errors } = await this.ask(number);
        return value ? this.complete(value, errors) : missing(number);
      }),
    );
    return items.filter(isItem);
  }

  async complete(node: ItemNode, errors: GraphqlError[]): Promise<Item | Unread> {
    const isPull = node.__typename === 'PullRequest';
    if (isPull && node.isCrossRepository) this.fromForks.add(node.number);
    const [events, files] = await Promise.all([
      this.allPages(node, node.timelineItems, Infinity, (after, can) => timelineField(isPull, can, after)),
      isPull ? this.filePaths(node) : [],
    ]);
    // The promises rest on the whole timeline, so an item with a hole in it is not planned.
    const hole = [...errors, ...events.errors].find((error) => !isHarmless(error));
    if (hole) return failed(node.number, hole);
    return events.whole ? itemOf(node, events.nodes, files) : missing(node.number);
  }

  private ask(number: number): Promise<Answer<ItemNode>> {
    // A number past GraphQL's integers would spoil the whole request.
    if (number !== (number | 0)) return Promise.resolve({ value: null, errors: [] });
    const field = `issueOrPullRequest(number: ${number}) { ...issue ...pull }`;
    return this.graph.ask({ field, fragments: itemFragments, items: 1 });
  }

  private async filePaths(node: PullNode): Promise<string[]> {
    const { nodes } = await this.allPages(node, node.files, MAX_FILES, filesField);
    return nodes.map(({ path }) => path);
  }

  private async allPages<Node>(
    { __typename, number }: ItemNode,
    first: Page<Node> | null,
    most: number,
    field: (after: string, capacity: Capacity) => string,
  ): Promise<{ nodes: Node[]; errors: GraphqlError[]; whole: boolean }> {
    const holder = __typename === 'Issue' ? 'issue' : 'pullRequest';
    const nodes = nodesOf(first);
    const errors: GraphqlError[] = [];
    let page: Page<Node> | null | undefined = first;
    while (nodes.length < most) {
      const after: string | null = cursorAfter(page);
      if (after === null) break;
      const answer: Answer<{ page: Page<Node> | null }> = await this.graph.ask({
        field: (capacity) => `${holder}(number: ${number}) { page: ${field(after, capacity)} }`,
        items: 1,
      });
      page = answer.value?.page;
      nodes.push(...nodesOf(page));
      errors.push(...answer.errors);
    }
    return { nodes, errors, whole: Boolean(page) };
  }

  private async inquire(number: number): Promise<Unread> {
    const path = `${this.graph.restPath}/issues/${number}`;
    // The answer only improves a message, so no failure here is worth the other items.
    const reply = await this.graph.transport
      .send({ method: 'GET', path, needs: READ_ITEMS, stayPut: true })
      .catch(() => undefined);
    if (reply?.status === 301) return transferred(number);
    return reply?.status === 410
      ? { number, unread: 'missing', why: `#${number} was deleted.` }
      : missing(number);
  }
}

export const isItem = (read: Item | Unread): read is Item => !('unread' in read);

/** A team or a commit that the token may not see, or a file list that GitHub cannot work out. */
function isHarmless(error: GraphqlError): boolean {
  const { type, path = [] } = error;
  return type === 'NOT_FOUND' || isForbidden(error) || path.includes('files');
}

const missing = (number: number): Unread => ({
  number,
  unread: 'missing',
  why: `There is no issue or pull request #${number}.`,
});

const transferred = (number: number): Unread => ({
  number,
  unread: 'transferred',
  why: `#${number} was transferred to another repository.`,
});

const failed = (number: number, error: GraphqlError): Unread => ({
  number,
  unread: 'failed',
  why: isForbidden(error) ? lacking(READ_ITEMS) : `GitHub could not read #${number}: ${error.message}`,
});
