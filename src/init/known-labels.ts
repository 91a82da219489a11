import { InputError } from '../files/fault.ts';
import type { FileTree } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml } from '../files/yaml-file.ts';

/** Where the tools that keep labels in a file look for it. */
const LABEL_FILES = ['.github/labels.yml', '.github/labels.json', '.github/settings.yml'];

/** The labels that the repository declares in a file. A file of another shape declares none. */
export async function declaredLabels(files: FileTree): Promise<string[]> {
  const lists = await Promise.all(
    LABEL_FILES.map(async (path) => {
      try {
        const file = await files.read(path);
        return namesIn(file && parseYaml(file, { scalarsAsText: true, allowDuplicateKeys: true }).value);
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    }),
  );
  return lists.flat();
}

function namesIn(value: unknown): string[] {
  const list = isRecord(value) ? value.labels : value;
  const entries = isRecord(list) ? Object.values(list) : [list].flat();
  return entries.flatMap((entry) => (isRecord(entry) && typeof entry.name === 'string' ? [entry.name] : []));
}
