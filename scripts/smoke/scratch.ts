import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { ItemPlan, Plan } from '../../src/plan/plan.ts';

export interface IssueState {
  title: string;
  state: string;
  labels: string[];
  comments: number;
}

/** The scratch repository. Issues are opened and looked at by plain REST, so the client does not judge its own work. */
export class Scratch {
  private readonly opened: number[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'triage-smoke-'));

  constructor(
    readonly name: string,
    private readonly token: string,
    private readonly cli: string,
  ) {
    mkdirSync(join(this.folder, '.github'));
  }

  async open(title: string, body: string): Promise<number> {
    const { number } = await this.rest<{ number: number }>('POST', '/issues', { title, body });
    this.opened.push(number);
    return number;
  }

  async look(number: number): Promise<IssueState> {
    type Issue = Omit<IssueState, 'labels'> & { labels: { name: string }[] };
    const { title, state, labels, comments } = await this.rest<Issue>('GET', `/issues/${number}`);
    return { title, state, labels: labels.map(({ name }) => name), comments };
  }

  save(path: string, value: object): void {
    writeFileSync(join(this.folder, path), JSON.stringify(value));
  }

  /** What the command printed. It throws, with the command's errors, if that fails. */
  async triage(...args: string[]): Promise<string> {
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [this.cli, ...args], {
      cwd: this.folder,
    });
    process.stderr.write(stderr);
    return stdout;
  }

  async run(config: object, number: number, ...flags: string[]): Promise<{ plan: Plan; entry: ItemPlan }> {
    this.save('.github/triage.yml', config);
    const plan = JSON.parse(
      await this.triage('run', `${number}`, '--repo', this.name, '--json', ...flags),
    ) as Plan;
    return { plan, entry: plan.items[0] as ItemPlan };
  }

  async cleanUp(): Promise<void> {
    rmSync(this.folder, { recursive: true });
    for (const number of this.opened) await this.rest('PATCH', `/issues/${number}`, { state: 'closed' });
  }

  private async rest<Body>(method: string, path: string, body?: object): Promise<Body> {
    const api = (process.env.GITHUB_API_URL || 'https://api.github.com').replace(/\/+$/, '');
    const response = await fetch(`${api}/repos/${this.name}${path}`, {
      method,
      headers: { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(30_000),
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    return (await response.json()) as Body;
  }
}
