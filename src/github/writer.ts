import { messageOf } from '../files/fault.ts';
import { eventsOf, type Item } from '../item/item.ts';
import type { LabelDefinition } from '../plan/plan.ts';
import {
  RefusedError,
  TryLaterError,
  type RepositoryWriter,
  type Write,
  type WriteResult,
} from '../source/repository.ts';
import { includesName, sameName } from '../text/names.ts';
import { FORK_ADVICE, saying, type Reply } from './faults.ts';
import type { Graph } from './graph.ts';
import type { Labels } from './labels.ts';
import { nextPageQuery } from './transport.ts';
import { addLabelsStep, closeStep, DONE, sameText, stepFor, type Step } from './write-steps.ts';

/** The comment goes first, as its marker records the rest; a close or a lock comes only after all else. */
const STAGES: Write['kind'][][] = [
  ['unlock'],
  ['comment', 'edit-comment', 'delete-comment'],
  ['title', 'type', 'clear-type', 'assign', 'unassign', 'request-review', 'withdraw-review-request'],
  ['add-label'],
  ['remove-label'],
  ['reopen', 'close'],
  ['lock'],
];

interface CommentBody {
  id: number;
  body: string;
  user: { login: string } | null;
}

export class GitHubWriter implements RepositoryWriter {
  private readonly ownComments = new Set<number>();

  constructor(
    private readonly graph: Graph,
    private readonly labels: Labels,
    private readonly viewer: () => Promise<string | null>,
    private readonly fromForks: ReadonlySet<number>,
  ) {}

  updateLabel(definition: LabelDefinition): Promise<void> {
    return this.labels.update(definition);
  }

  async write(item: Item, writes: Write[], definitions: LabelDefinition[]): Promise<WriteResult[]> {
    const results = new Map<Write, WriteResult>();
    const adds = writes.filter((write) => write.kind === 'add-label');
    const added = adds.map(({ label }) => label);
    const attempt = async (covered: Write[], action: () => Promise<WriteResult>) => {
      const result = await action().catch((error: unknown) => this.resultOfError(item, error));
      for (const write of covered) results.set(write, result);
      return result.outcome === 'done' || result.outcome === 'ignored';
    };

    // Before any write to the item, as creating a label can take a permission that the rest does not.
    let going = await attempt(adds, async () => {
      for (const definition of definitions)
        if (includesName(added, definition.name)) await this.labels.ensure(definition);
      return DONE;
    });
    if (going) results.clear();
    for (const write of STAGES.flatMap((kinds) => writes.filter(({ kind }) => kinds.includes(kind)))) {
      if (!going || results.has(write)) continue;
      going =
        write.kind === 'add-label'
          ? await attempt(adds, () => this.take(item, addLabelsStep(item, added)))
          : await attempt([write], () => this.make(item, write));
    }
    return writes.map((write) => results.get(write) ?? { outcome: 'not-tried' });
  }

  private resultOfError(item: Item, error: unknown): WriteResult {
    if (error instanceof RefusedError)
      return {
        outcome: 'refused',
        why: this.fromForks.has(item.number) ? `${error.message} ${FORK_ADVICE}` : error.message,
      };
    return { outcome: error instanceof TryLaterError ? 'later' : 'failed', why: messageOf(error) };
  }

  private async make(item: Item, write: Exclude<Write, { kind: 'add-label' }>): Promise<WriteResult> {
    if (write.kind === 'comment') return this.comment(item, write.body);
    if (write.kind === 'close') return this.close(item, write.reason, write.original);
    if (write.kind === 'type' && item.pull) return { outcome: 'ignored', why: 'A pull request has no type.' };
    if (write.kind === 'request-review' && !item.pull)
      return { outcome: 'ignored', why: 'An issue has no reviewers.' };
    if (write.kind === 'request-review' && write.reviewer.includes('/') && !this.graph.seesTeams)
      return {
        outcome: 'ignored',
        why: `${write.reviewer} is not asked, as the token cannot see whether it was asked before. Give the token the scope \`read:org\`.`,
      };
    return this.take(item, stepFor(item, write));
  }

  private async take(item: Item, { check, judge, ...request }: Step): Promise<WriteResult> {
    const recover = async () => {
      const reply = check && (await this.send(item, { method: 'GET', path: check.path }));
      // An item that is gone ends the tries as well.
      return reply && (reply.status !== 200 || check.shows(reply.body as never)) ? reply : undefined;
    };
    const reply = await this.send(item, request, check && recover);
    return judge?.(reply) ?? this.resultOf(item, reply);
  }

  private async comment(item: Item, body: string): Promise<WriteResult> {
    const path = `/issues/${item.number}/comments`;
    const request = { method: 'POST', path, body: { body }, creates: true } as const;
    const reply = await this.send(item, request, () => this.findComment(item, body));
    if (reply.status >= 300) return this.resultOf(item, reply);
    const { id } = reply.body as CommentBody;
    this.ownComments.add(id);
    return { outcome: 'done', id };
  }

  /** A comment with this text that the token wrote after the item was read. */
  private async findComment(item: Item, text: string): Promise<Reply | undefined> {
    const earlier = new Set([...eventsOf(item, 'commented').map(({ id }) => id), ...this.ownComments]);
    const viewer = await this.viewer();
    const since = new Date(item.updatedAt - 1000).toISOString().replace(/\.\d+/, '');
    let query: string | undefined = `?per_page=100&since=${encodeURIComponent(since)}`;
    while (query !== undefined) {
      const reply = await this.send(item, { method: 'GET', path: `/issues/${item.number}/comments${query}` });
      if (reply.status !== 200) return reply;
      const found = (reply.body as CommentBody[]).find(
        ({ id, body, user }) =>
          !earlier.has(id) &&
          sameText(body, text) &&
          (viewer === null || sameName(user?.login ?? null, viewer)),
      );
      if (found) return { ...reply, body: found };
      query = nextPageQuery(reply);
    }
    return undefined;
  }

  private async close(item: Item, reason: string, original: number | undefined): Promise<WriteResult> {
    if (reason !== 'duplicate' || item.pull) return this.take(item, closeStep(item, reason));
    let originalId: number | undefined;
    if (original !== undefined) {
      const field = `issue(number: ${original}) { fullDatabaseId }`;
      const found = await this.graph.read<{ fullDatabaseId: string }>({ field }, needsOf(item));
      if (!found) return { outcome: 'failed', why: `The original, #${original}, is no longer here.` };
      originalId = Number(found.fullDatabaseId);
    }
    const result = await this.take(item, closeStep(item, reason, originalId));
    // An older Enterprise Server knows no such reason.
    const isUnknown = result.outcome === 'failed' && /state_reason/.test(result.why);
    return isUnknown ? this.take(item, closeStep(item, 'not-planned')) : result;
  }

  private async resultOf(item: Item, reply: Reply): Promise<WriteResult> {
    if (reply.status < 300) return DONE;
    // A 404 may be about the comment, or about what the token may do, and not about the item.
    const { status } =
      reply.status === 404 ? await this.send(item, { method: 'GET', path: `/issues/${item.number}` }) : reply;
    if (status >= 300 && status < 400)
      return { outcome: 'gone', why: `#${item.number} was transferred to another repository.` };
    if (status === 404 || status === 410) return { outcome: 'gone', why: `#${item.number} was deleted.` };
    return { outcome: 'failed', why: `GitHub answered ${reply.status}: ${saying(reply)}` };
  }

  private send(item: Item, request: Step, recover?: () => Promise<Reply | undefined>): Promise<Reply> {
    const path = this.graph.restPath + request.path;
    return this.graph.transport.send({ ...request, path, needs: needsOf(item), stayPut: true, recover });
  }
}

const needsOf = (item: Item) => (item.pull ? '`pull-requests: write`' : '`issues: write`');
