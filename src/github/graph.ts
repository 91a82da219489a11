import { RefusedError } from '../source/repository.ts';
import { lacking, saying, type GraphqlBody, type GraphqlError } from './faults.ts';
import { GRAPHQL_PATH, TooSlowError, type Transport } from './transport.ts';

/** What the server at hand can take. */
export interface Capacity {
  /** False on an Enterprise Server from before issue types. */
  issueTypes: boolean;
  /** False for a classic token without `read:org`: GitHub refuses any whole query that names a field of a team. */
  teams: boolean;
  /** False on one that does not say what an issue duplicates. */
  originals: boolean;
  /** Items with their timelines in one request. */
  items: number;
}

/** One field of the repository. */
export interface Part {
  field: string | ((capacity: Capacity) => string);
  /** Definitions of the fragments that the field uses. */
  fragments?: (capacity: Capacity) => string[];
  /** How many items it reads, at most. */
  items?: number;
  /** A field of the query itself. */
  atRoot?: boolean;
}

export interface Answer<Value> {
  value: Value | null;
  /** Those at or under this field. */
  errors: GraphqlError[];
}

export interface Page<Node> {
  nodes: (Node | null)[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

interface Waiting extends Part {
  resolve(answer: Answer<never>): void;
  reject(error: unknown): void;
}

/** What GitHub's refusal names, for each thing that a query can do without. */
const REFUSALS = { issueTypes: /issue_?type/i, teams: /read:org/, originals: /duplicateOf/ };

export const PAGE_SIZE = 100;
export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/** A JSON string is a GraphQL string. */
export const literal = (value: string | null) => JSON.stringify(value);

export const nodesOf = <Node>(page: { nodes: (Node | null)[] } | null | undefined): Node[] =>
  page?.nodes.filter((node) => node !== null) ?? [];

export const cursorAfter = (page: Page<unknown> | null | undefined): string | null =>
  page?.pageInfo.hasNextPage ? page.pageInfo.endCursor : null;

export const isForbidden = ({ type }: GraphqlError) => type === 'FORBIDDEN' || type === 'INSUFFICIENT_SCOPES';

/** Reads one repository by GraphQL. Everything that is asked in one tick goes out as one request. */
export class Graph {
  private waiting: Waiting[] = [];
  private readonly capacity: Capacity = { issueTypes: true, teams: true, originals: true, items: PAGE_SIZE };

  constructor(
    readonly transport: Transport,
    /** `owner/name`. It follows a rename, so that a redirect of a write can only mean a transfer. */
    public name: string,
  ) {}

  get restPath(): string {
    return `/repos/${this.name}`;
  }

  /** Known once an item has been read. */
  get seesTeams(): boolean {
    return this.capacity.teams;
  }

  ask<Value>(part: Part): Promise<Answer<Value>> {
    if (this.waiting.length === 0) setImmediate(() => this.flush());
    return new Promise((resolve, reject) => this.waiting.push({ ...part, resolve, reject }));
  }

  /** The field's value, or null if there is no such thing. `needs` names the permission that it takes. */
  async read<Value>(part: Part, needs: string): Promise<Value | null> {
    const { value, errors } = await this.ask<Value>(part);
    if (value !== null) return value;
    if (errors.some(isForbidden)) throw new RefusedError(lacking(needs));
    const failure = errors.find(({ type }) => type !== 'NOT_FOUND');
    if (failure) throw new Error(`GitHub could not answer: ${failure.message}`);
    return null;
  }

  /** Sends what has been asked, without waiting for the tick to end. */
  flush(): void {
    const parts = this.waiting;
    this.waiting = [];
    while (parts.length > 0) void this.settle(parts.splice(0, fitting(parts, PAGE_SIZE)));
  }

  private async settle(parts: Waiting[]): Promise<void> {
    try {
      while (parts.length > 0) {
        const batch = parts.slice(0, fitting(parts, this.capacity.items));
        const unanswered = await this.request(batch);
        parts = [...unanswered, ...parts.slice(batch.length)];
      }
    } catch (error) {
      for (const part of parts) part.reject(error);
    }
  }

  /** Gives back the parts that have to be asked again. */
  private async request(batch: Waiting[]): Promise<Waiting[]> {
    const capacity = { ...this.capacity };
    const items = Math.min(
      capacity.items,
      batch.reduce((sum, part) => sum + (part.items ?? 0), 0),
    );
    let body: GraphqlBody;
    try {
      body = await this.post(this.queryFor(batch, capacity), items > 1);
    } catch (error) {
      if (!(error instanceof TooSlowError)) throw error;
      this.capacity.items = Math.ceil(items / 2);
      return batch;
    }
    // One slow moment should not shrink every later request.
    if (items === this.capacity.items) this.capacity.items = Math.min(PAGE_SIZE, Math.ceil(items * 1.1));
    const { data, errors = [] } = body;
    const lacks = (['issueTypes', 'teams', 'originals'] as const).filter(
      (key) => !data && capacity[key] && errors.some(({ message }) => REFUSALS[key].test(message)),
    );
    for (const key of lacks) this.capacity[key] = false;
    return lacks.length > 0 ? batch : this.distribute(batch, body);
  }

  private distribute(batch: Waiting[], { data, errors = [] }: GraphqlBody): Waiting[] {
    const repository = data?.repository as Record<string, unknown> | null | undefined;
    if (repository) this.name = String(repository.nameWithOwner);
    else if (errors.some(({ path }) => path?.length === 1 && path[0] === 'repository'))
      throw new RefusedError(
        `The repository ${this.name} does not exist, or the token cannot see it (${errors[0]?.message}). A workflow's own token reaches no other private repository.`,
      );
    // An error in a field that cannot be null wipes out its neighbours, which are then asked again.
    const unanswered = batch.filter((part, index) => {
      const holder = part.atRoot ? data : repository;
      const own = errors.filter(({ path }) => path?.[part.atRoot ? 0 : 1] === `p${index}`);
      if (!holder && own.length === 0) return true;
      part.resolve({ value: (holder?.[`p${index}`] ?? null) as null, errors: own });
      return false;
    });
    if (unanswered.length < batch.length) return unanswered;
    const said = errors[0]?.message ?? 'no data';
    throw errors.some(isForbidden)
      ? new RefusedError(`GitHub refuses the token: ${said}`)
      : new Error(`GitHub rejected a query: ${said}`);
  }

  private queryFor(batch: Part[], capacity: Capacity): string {
    const [owner = '', name = ''] = this.name.split('/');
    const fields = (atRoot: boolean) =>
      batch
        .flatMap(({ field, ...part }, index) =>
          Boolean(part.atRoot) === atRoot
            ? `p${index}: ${typeof field === 'string' ? field : field(capacity)}`
            : [],
        )
        .join('\n');
    const sources = new Set(batch.map((part) => part.fragments));
    const fragments = new Set([...sources].flatMap((source) => source?.(capacity) ?? []));
    return `query { ${fields(true)}
      repository(owner: ${literal(owner)}, name: ${literal(name)}) { nameWithOwner ${fields(false)} } }
      ${[...fragments].join('\n')}`;
  }

  private async post(query: string, divisible: boolean): Promise<GraphqlBody> {
    const reply = await this.transport.send({
      method: 'POST',
      path: GRAPHQL_PATH,
      body: { query },
      needs: '`contents: read`, `issues: write` and `pull-requests: write`',
      divisible,
    });
    if (reply.status !== 200)
      throw new RefusedError(`GitHub's GraphQL address refused a query: ${saying(reply)}`);
    return reply.body as GraphqlBody;
  }
}

/** How many of the first parts go in a request of `room` items. At least one does. */
function fitting(parts: Part[], room: number): number {
  let items = 0;
  const over = parts.findIndex((part) => (items += Math.min(part.items ?? 0, room)) > room);
  return over < 0 ? parts.length : over;
}
