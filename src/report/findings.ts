import type { Findings } from '../lint/check.ts';
import { count } from './describe.ts';

/** The verdict on a config that has loaded, in a sentence or two. */
export function describeFindings(path: string, { warnings, passed, failed }: Findings): string {
  const warned = warnings.length > 0 ? `, with ${count(warnings.length, 'warning')}` : '';
  if (failed > 0) return `${path} fails ${failed} of ${count(passed + failed, 'test')}${warned}.`;
  return `${path} is valid${warned}.${passed > 0 ? ` ${count(passed, 'test')} passed.` : ''}`;
}
