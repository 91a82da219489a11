import { findEntry, type FileTree } from '../files/file-tree.ts';
import type { Connection } from './context.ts';

/** The files as they will be after a merge: those that changed from the head, all others from the base. */
export function mergedTree(base: FileTree, head: FileTree, changed: string[]): FileTree {
  const folders = changed.map((path) => path.slice(0, path.lastIndexOf('/')));
  return {
    description: 'this pull request',
    read: (path) => (findEntry(changed, path.replace(/^\.\//, '')) ? head : base).read(path),
    // A renamed file is listed only by its new path, so a folder is taken whole.
    readFolder: (path, unreadable) => (findEntry(folders, path) ? head : base).readFolder(path, unreadable),
  };
}

/** A preview cannot, or will not, read a file. That is no fault of the new config. */
export class Unreadable extends Error {}

/** Anyone can open a pull request, and the token may see private repositories. So only `known` files are read. */
export function vouchedTrees(treeOf: Connection['treeOf'], known: string[]): Connection['treeOf'] {
  return (repository, ref) => {
    const home = `${repository}${ref ? `@${ref}` : ''}:`;
    return {
      description: repository,
      async read(path) {
        if (!findEntry(known, home + path))
          throw new Unreadable(
            `A preview does not read ${home}${path}: it is in another repository, and the base branch's config does not use it.`,
          );
        return (await treeOf(repository, ref)?.read(path)) ?? null;
      },
      readFolder: async () => [],
    };
  };
}
