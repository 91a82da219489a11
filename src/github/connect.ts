import { InputError } from '../files/fault.ts';
import type { FileTree } from '../files/file-tree.ts';
import type { LiveReads } from '../source/live-reads.ts';
import type { Repository, RepositoryWriter } from '../source/repository.ts';
import { Graph, PAGE_SIZE } from './graph.ts';
import { historyReads } from './history-reads.ts';
import { ItemReader, READ_ITEMS } from './items.ts';
import { Labels } from './labels.ts';
import { listItems } from './listing.ts';
import { Memory } from '../source/memory.ts';
import { PATIENCE, type Patience } from './pace.ts';
import { peopleReads } from './people-reads.ts';
import { READ_CONTENTS, RemoteTree } from './remote-tree.ts';
import { Transport, type Endpoint } from './transport.ts';
import { untilRequestSent } from './request-sent.ts';
import { GitHubWriter } from './writer.ts';

/** What a run knows that it will read. It all goes out at once, as one request. */
export interface Expectation {
  numbers: number[];
  /** The default branch if none is given. */
  ref?: string;
  files: string[];
  folders: string[];
}

export interface GitHubSettings extends Endpoint {
  /** `owner/name` */
  repository: string;
  expect?: Expectation;
  patience?: Partial<Patience>;
}

export interface GitHubConnection {
  repository: Repository & { live: LiveReads; files(ref?: string): FileTree };
  writer: RepositoryWriter;
  /** The files of any repository that the token can see. */
  filesOf(repository: string, ref?: string): FileTree;
  usage: { requests: number };
  /** With an expectation: settles once its request has left, or has failed. */
  firstRequestSent?: Promise<unknown>;
}

export function connectGitHub(settings: GitHubSettings): GitHubConnection {
  const { repository: name, expect, log } = settings;
  const transport = new Transport(settings, { ...PATIENCE, ...settings.patience });
  const graphs = new Map<string, Graph>();
  const trees = new Map<string, RemoteTree>();

  function graphOf(repository: string): Graph {
    if (!/^[\w-][\w.-]*\/(?!\.\.?$)[\w.-]+$/.test(repository))
      throw new InputError(`"${repository}" is not a repository. Write it as owner/name.`);
    const graph = graphs.get(repository.toLowerCase()) ?? new Graph(transport, repository);
    graphs.set(repository.toLowerCase(), graph);
    return graph;
  }

  function filesOf(repository: string, ref?: string): RemoteTree {
    const key = `${repository.toLowerCase()}@${ref ?? ''}`;
    const tree = trees.get(key) ?? new RemoteTree(graphOf(repository), ref);
    trees.set(key, tree);
    return tree;
  }

  const graph = graphOf(name);
  const items = new ItemReader(graph);
  const labels = new Labels(graph, log);
  const logins = new Memory<string | null>();
  const viewer = () =>
    logins.get('viewer', async () => {
      const { value } = await graph.ask<{ login: string }>({ field: 'viewer { login }', atRoot: true });
      return value?.login ?? null;
    });

  if (expect) {
    // A failure is met by whoever reads the answer, if anyone does.
    void viewer();
    void labels.page(null);
    filesOf(name, expect.ref).expect(expect.files, expect.folders);
    for (const number of expect.numbers.slice(0, PAGE_SIZE)) items.expect(number).catch(() => undefined);
    graph.flush();
  }

  return {
    repository: {
      name,
      viewer,
      listOpen: (since) => listItems(graph, { openOnly: true, by: 'createdAt', since }, log),
      readItems: (numbers) => items.read(numbers),
      labels: () => labels.all(),
      files: (ref) => filesOf(name, ref),
      live: {
        ...historyReads(graph, items, log),
        ...peopleReads(graph),
        filePaths: () => filePaths(graph),
        bodyHtml: (number) => bodyHtml(graph, number),
      },
    },
    writer: new GitHubWriter(graph, labels, viewer, items.fromForks),
    filesOf,
    usage: transport.usage,
    firstRequestSent: expect && untilRequestSent(viewer()),
  };
}

async function filePaths(graph: Graph): Promise<string[]> {
  const listing = await graph.transport.get<{ tree: { path: string; type: string }[] }>(
    `${graph.restPath}/git/trees/HEAD?recursive=1`,
    READ_CONTENTS,
  );
  return listing?.tree.filter(({ type }) => type === 'blob').map(({ path }) => path) ?? [];
}

async function bodyHtml(graph: Graph, number: number): Promise<string | null> {
  const field = `issueOrPullRequest(number: ${number}) { ... on Comment { bodyHTML } }`;
  return (await graph.read<{ bodyHTML: string }>({ field }, READ_ITEMS))?.bodyHTML ?? null;
}
