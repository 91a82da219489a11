import { commentEvent, issueEvent, runAction } from './bundle.js';
import { startGitHub } from './github-server.js';

const PEOPLE = { ann: 'write', bo: 'write', cy: 'write', di: 'write', tri: 'triage', reader: 'read' };
const open = [];

export const closeAll = () => Promise.all(open.splice(0).map((server) => server.close()));

/** Has `closeAll` close a server. */
export async function kept(starting) {
  open.push(await starting);
  return open.at(-1);
}

/** A repository with that config, on a Monday. `run` starts the action, and fails if it does. */
export async function repositoryWith(config, { files, ...seed } = {}) {
  const github = await kept(
    startGitHub({
      now: '2026-12-21T10:00:00Z',
      people: PEOPLE,
      files: { '.github/triage.yml': JSON.stringify(config), ...files },
      ...seed,
    }),
  );
  async function run(options = {}) {
    github.takeWrites();
    const result = await runAction({ github, now: github.now(), ...options });
    if (result.status !== 0) throw new Error(result.stdout + result.stderr);
    return result;
  }
  return {
    github,
    run,
    /** A stranger opens an issue. Gives the run, with the `issue` as it then is. */
    async report(record, options) {
      const number = github.as('visitor').open({ title: 'It broke', ...record });
      const result = await run({ event: issueEvent(number), ...options });
      return { ...result, number, issue: github.issue(number) };
    },
    /** Writes a comment, and gives its event. */
    say(login, number, body) {
      github.as(login).comment(number, body);
      return { event: commentEvent(number, { body, user: { login } }) };
    },
  };
}
