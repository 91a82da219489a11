import { JSONPath } from 'jsonpath-plus';
import { fileValueKey } from '../../conditions/facts.ts';
import { InputError, messageOf } from '../../files/fault.ts';
import { isRecord } from '../../files/is-record.ts';
import { parseYaml } from '../../files/yaml-file.ts';
import type { Run } from '../context.ts';
import type { Gatherer } from './gatherer.ts';

/** Reads `file_value`'s files at the pull request's head, as data, and only where a value can change the plan. */
export function create({ config, repository, tree, log }: Run): Gatherer {
  const references = config.references.filter((reference) => reference.kind === 'file');
  return {
    async gather(subject) {
      const { item, signals } = subject;
      if (!item.pull) return;
      // A snapshot has no files of its own, so the checkout stands in for the pull request.
      const head = repository.files(item.pull.headCommit ?? `refs/pull/${item.number}/head`) ?? tree;
      const { waitsOn } = subject.decide();
      const wanted = references.filter(({ name, key }) => waitsOn.has(fileValueKey(name, key)));
      await Promise.all(
        wanted.map(async ({ name, key }) => {
          try {
            const file = await head.read(name);
            signals.fileValues.set(
              fileValueKey(name, key),
              file ? valueAt(parseYaml(file, { scalarsAsText: true }).value, key) : '',
            );
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            log.warning(`#${item.number}: file_value is unknown. ${error.message}`);
          }
        }),
      );
    },
  };
}

function valueAt(data: unknown, key: string): string {
  if (typeof data !== 'object' || data === null) return '';
  try {
    // "safe" reads filters with its own small interpreter, never with eval.
    const found =
      isRecord(data) && Object.hasOwn(data, key)
        ? [data[key]]
        : JSONPath({
            path: key.startsWith('$') ? key : `$.${key}`,
            json: data,
            eval: 'safe',
            ignoreEvalErrors: true,
          });
    return [found as unknown].flat().find((value) => typeof value === 'string') ?? '';
  } catch (error) {
    throw new InputError(`"${key}" is not a key or a JSONPath: ${messageOf(error)}`);
  }
}
