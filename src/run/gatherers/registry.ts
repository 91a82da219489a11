import type { Config } from '../../config/config.ts';
import type { Run } from '../context.ts';
import type { Gatherer } from './gatherer.ts';
import * as questions from './questions.ts';

interface GathererModule {
  create(run: Run): Gatherer | Promise<Gatherer>;
}

/**
 * In the order in which they run, each with when it is needed: learn, duplicates, file values, questions, policy,
 * owners. A later one can `decide()` to see what the earlier ones lead to.
 */
const GATHERERS: [
  needed: (config: Config) => unknown,
  load: () => GathererModule | Promise<GathererModule>,
][] = [
  [({ source }) => source.learn, () => import('./learn.ts')],
  [({ source }) => source.duplicates, () => import('./duplicates.ts')],
  [({ references }) => references.some(({ kind }) => kind === 'file'), () => import('./file-values.ts')],
  [({ source }) => source.owners?.teams, async () => (await import('./owners/router.ts')).beforeQuestions],
  [({ questions }) => questions.size > 0, () => questions],
  [({ source }) => source.policy, () => import('./policy.ts')],
  // The policy's labels can make an answer lead to a comment or a close, and so need its review.
  [({ source, questions }) => source.policy && questions.size > 0, () => questions],
  [({ source }) => source.owners, () => import('./owners/router.ts')],
];

export function createGatherers(run: Run): Promise<Gatherer[]> {
  return Promise.all(
    GATHERERS.filter(([needed]) => needed(run.config)).map(async ([, load]) => (await load()).create(run)),
  );
}
