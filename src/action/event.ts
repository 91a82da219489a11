import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../files/fault.ts';
import { valueAt } from '../files/is-record.ts';

/** The little that a run takes from its event. All else is read from the item, as it is now. */
export interface WorkflowEvent {
  name: string;
  number?: number;
  /** The event is about a pull request, so the workspace may hold a stranger's files. */
  isPull: boolean;
  baseBranch?: string;
  /** Whoever wrote a comment that is nothing but a `/triage` command. */
  commander?: string;
}

export function readEvent({
  GITHUB_EVENT_NAME: name = '',
  GITHUB_EVENT_PATH: path,
}: NodeJS.ProcessEnv): WorkflowEvent {
  const payload = path ? readPayload(path) : {};
  const at = (...keys: string[]) => valueAt(payload, keys);
  const number = at('issue', 'number') ?? at('pull_request', 'number');
  const baseBranch = at('pull_request', 'base', 'ref');
  const commenter = at('comment', 'user', 'login');
  const isCommand = /^\/triage(\s+assign)?$/i.test(String(at('comment', 'body')).trim());
  return {
    name,
    number: typeof number === 'number' ? number : undefined,
    isPull:
      /^(pull_request|merge_group)/.test(name) || Boolean(at('pull_request') ?? at('issue', 'pull_request')),
    baseBranch: typeof baseBranch === 'string' ? baseBranch : undefined,
    commander: isCommand && typeof commenter === 'string' ? commenter : undefined,
  };
}

function readPayload(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new InputError(`The event at GITHUB_EVENT_PATH cannot be read: ${messageOf(error)}`);
  }
}
