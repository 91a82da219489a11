import { ROLES, type Contribution, type LiveReads } from '../source/live-reads.ts';
import { RefusedError } from '../source/repository.ts';
import { fold, sameName } from '../text/names.ts';
import { cursorAfter, literal, nodesOf, PAGE_INFO, PAGE_SIZE, type Graph, type Page } from './graph.ts';
import { READ_ITEMS } from './items.ts';
import { Memory } from '../source/memory.ts';
import { READ_CONTENTS } from './remote-tree.ts';
import { ACTOR, loginOf, type ActorNode, type GitAuthorNode } from './timeline.ts';

interface CommitNode {
  messageHeadline: string;
  committedDate: string;
  author: GitAuthorNode;
}

interface PermissionBody {
  permission: string;
  role_name: string;
  user?: { permissions?: { triage?: boolean; maintain?: boolean } } | null;
}

const COMMIT = 'committedDate author { user { login } }';

/** The reads that say who may do what, and who worked on what. */
export function peopleReads(
  graph: Graph,
): Pick<LiveReads, 'roleOf' | 'assignable' | 'blame' | 'recentContributions' | 'teamMembers'> {
  const assignability = new Memory<boolean>();

  async function collect<Node>(
    most: number,
    readPage: (paging: string) => Promise<Page<Node> | null | undefined>,
  ): Promise<Node[]> {
    const nodes: Node[] = [];
    let after: string | null = null;
    while (nodes.length < most) {
      const page = await readPage(
        `first: ${Math.min(PAGE_SIZE, most - nodes.length)}, after: ${literal(after)}`,
      );
      nodes.push(...nodesOf(page));
      after = cursorAfter(page);
      if (after === null) break;
    }
    return nodes;
  }

  const onHead = <Value>(selection: string, items = 0) =>
    graph.read<Value>(
      { field: `object(expression: "HEAD") { ... on Commit { ${selection} } }`, items },
      READ_CONTENTS,
    );

  async function commits(count: number): Promise<Contribution[]> {
    const nodes = await collect(count, async (paging) => {
      const selection = `history(${paging}) { ${PAGE_INFO} nodes { messageHeadline ${COMMIT} } }`;
      return (await onHead<{ history: Page<CommitNode> }>(selection))?.history;
    });
    return nodes.map((commit) => ({ kind: 'commit', title: commit.messageHeadline, ...stampOf(commit) }));
  }

  async function mergedPulls(count: number): Promise<Contribution[]> {
    const nodes = await collect<{ title: string; mergedAt: string; author: ActorNode }>(count, (paging) => {
      const field = `pullRequests(${paging}, states: MERGED, orderBy: { field: CREATED_AT, direction: DESC }) {
        ${PAGE_INFO} nodes { title mergedAt author ${ACTOR} } }`;
      return graph.read({ field }, '`pull-requests: read`');
    });
    return nodes.map(({ title, mergedAt, author }) => ({
      kind: 'pull-request',
      title,
      author: loginOf(author),
      at: Date.parse(mergedAt),
    }));
  }

  async function canBeAssigned(login: string): Promise<boolean> {
    // The query matches parts of names too.
    const users = await collect<{ login: string }>(Infinity, (paging) => {
      const field = `assignableUsers(${paging}, query: ${literal(login)}) { ${PAGE_INFO} nodes { login } }`;
      return graph.read({ field, items: 1 }, READ_ITEMS);
    });
    return users.some((user) => sameName(user.login, login));
  }

  return {
    async roleOf(login) {
      const found = await graph.transport.get<PermissionBody>(
        `${graph.restPath}/collaborators/${encodeURIComponent(login)}/permission`,
        '`contents: read`',
      );
      // `permission` shows triage as read and maintain as write; a custom role is known only by its rights.
      const rights = found?.user?.permissions;
      const names = [
        found?.role_name,
        found?.permission,
        rights?.triage && 'triage',
        rights?.maintain && 'maintain',
      ];
      return ROLES.findLast((role) => names.includes(role)) ?? 'none';
    },

    async assignable(logins) {
      const verdicts = await Promise.all(
        logins.map((login) => assignability.get(fold(login), () => canBeAssigned(login))),
      );
      return logins.filter((_, index) => verdicts[index]);
    },

    async blame(path) {
      type Range = { startingLine: number; endingLine: number; commit: CommitNode };
      // Blame is slow, so it counts as an item, and a request for many is split at a time-out.
      const head = await onHead<{ blame: { ranges: Range[] } }>(
        `blame(path: ${literal(path)}) { ranges { startingLine endingLine commit { ${COMMIT} } } }`,
        1,
      );
      return (head?.blame.ranges ?? []).map(({ startingLine, endingLine, commit }) => ({
        firstLine: startingLine,
        lastLine: endingLine,
        ...stampOf(commit),
      }));
    },

    async recentContributions(count) {
      // An issues-only workflow has no need to see pull requests, and commits say much the same.
      const pulls = mergedPulls(count).catch(whenRefused([]));
      return (await Promise.all([commits(count), pulls])).flat().sort((left, right) => right.at - left.at);
    },

    async teamMembers(name) {
      const [organization = '', slug = ''] = name.replace(/^@/, '').split('/');
      let exists = false;
      const members = await collect(Infinity, async (paging) => {
        const field = `organization(login: ${literal(organization)}) { team(slug: ${literal(slug)}) {
          members(${paging}) { ${PAGE_INFO} nodes { login } } } }`;
        const { value } = await graph.ask<{ team?: { members: Page<{ login: string }> } | null }>({
          field: ({ teams }) => (teams ? field : 'viewer { login }'),
          atRoot: true,
        });
        exists = Boolean(value?.team);
        return value?.team?.members;
      });
      return exists ? members.map(({ login }) => login) : null;
    },
  };
}

const stampOf = ({ author, committedDate }: CommitNode) => ({
  author: author?.user?.login ?? null,
  at: Date.parse(committedDate),
});

const whenRefused =
  <Value>(fallback: Value) =>
  (error: unknown): Value => {
    if (error instanceof RefusedError) return fallback;
    throw error;
  };
