import type { FileTree } from '../files/file-tree.ts';
import type { Connection } from './context.ts';
import type { GitHubAccess, Surroundings } from './options.ts';

/** For work that is otherwise offline: GitHub is only reached if a config extends another repository's file. */
export function treesOnDemand(
  findAccess: () => GitHubAccess | undefined,
  { log, signal }: Pick<Surroundings, 'log' | 'signal'>,
): Connection['treeOf'] {
  return (repository, ref) => {
    const access = findAccess();
    if (!access) return undefined;
    log.secret(access.token);
    const tree: Promise<FileTree> = import('../github/connect.ts').then(({ connectGitHub }) =>
      connectGitHub({ ...access, repository, log, signal }).filesOf(repository, ref),
    );
    return {
      description: ref ? `${repository} at ${ref}` : repository,
      read: async (path) => (await tree).read(path),
      readFolder: async (...asked) => (await tree).readFolder(...asked),
    };
  };
}
