import { commentEvent, issueEvent, pullEvent, runAction, SCHEDULE } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';

const CONFIG = `
extends: [preset:lifecycle, preset:stale, preset:size, preset:conventional]
fields:
  platform: { Windows: os/windows, Linux: os/linux }
rules:
  - { name: stale-rotten, enabled: true }
  - { name: stale-close, enabled: true }
`;
const FORM = `
name: Bug
description: A bug
body:
  - { type: dropdown, id: platform, attributes: { label: Platform, options: [Windows, Linux] } }
`;
const IDLE = ['lifecycle/stale', 'lifecycle/rotten'];

let github;
let reporter;
let maintainer;

async function start(config, options) {
  const files = { '.github/triage.yml': config, '.github/ISSUE_TEMPLATE/bug.yml': FORM };
  github = await startGitHub({ files, people: { ann: 'write' }, now: '2026-01-05T09:00:00Z', ...options });
  [reporter, maintainer] = [github.as('reporter'), github.as('ann')];
}

afterEach(() => github.close());

async function run(event, inputs) {
  github.advance('1m');
  const result = await runAction({ github, event, inputs, now: github.now() });
  expect(result).toMatchObject({ status: 0 });
  return github.takeWrites();
}

/** Runs twice: the first must leave the item so, and the second must write nothing. */
async function step(event, labels, { state = 'open', comments } = {}) {
  await run(event);
  const item = github.issue(1);
  expect([item.state, item.labels.toSorted()]).toEqual([state, labels.toSorted()]);
  if (comments !== undefined) expect(item.comments.filter(({ user }) => user.endsWith('[bot]'))).toHaveLength(comments);
  expect(await run(event)).toEqual([]);
}

function silence(duration) {
  github.advance(duration);
  return SCHEDULE;
}

test('the life of an issue', async () => {
  await start(CONFIG);
  reporter.open({ title: 'Crash', body: '### Platform\n\nWindows' });
  await step(issueEvent(1), ['os/windows', 'triage/needs-triage']);

  reporter.edit(1, { body: '### Platform\n\nLinux' });
  await step(issueEvent(1, 'edited'), ['os/linux', 'triage/needs-triage']);

  maintainer.label(1, 'triage/needs-information');
  maintainer.unlabel(1, 'os/linux');
  maintainer.comment(1, 'Which version?');
  const waiting = ['triage/needs-information'];
  await step(commentEvent(1), waiting);

  await step(silence('31d'), [...waiting, IDLE[0]], { comments: 0 });
  await step(silence('31d'), [...waiting, ...IDLE], { comments: 1 });
  await step(silence('15d'), [...waiting, ...IDLE], { state: 'closed', comments: 2 });

  github.advance('9d');
  reporter.comment(1, 'Version 2.');
  await step(commentEvent(1), ['triage/needs-triage'], { comments: 2 });

  maintainer.label(1, 'triage/accepted', 'lifecycle/keepalive');
  await step(silence('400d'), ['triage/accepted', 'lifecycle/keepalive'], { comments: 2 });
});

test('the life of a pull request', async () => {
  await start(CONFIG);
  const [changed, reviewed] = [pullEvent(1), pullEvent(1, 'main', 'pull_request_review')];
  reporter.openPull({ title: 'fix: stop at the end', files: ['a.ts'], draft: true });
  await step(changed, ['size/XS', 'kind/bug']);

  reporter.edit(1, { title: 'feat: read to the end' });
  reporter.setDraft(1, false);
  await step(changed, ['size/XS', 'kind/feature', 'review/needs-review']);

  maintainer.label(1, 'kind/enhancement');
  maintainer.review(1, 'changes-requested');
  await step(reviewed, ['size/XS', 'kind/enhancement', 'review/changes-requested']);

  await step(silence('31d'), ['size/XS', 'kind/enhancement', 'review/changes-requested', IDLE[0]]);

  reporter.push(1, { additions: 40 });
  await step(changed, ['size/M', 'kind/enhancement', 'review/needs-review']);

  maintainer.review(1, 'approved');
  await step(reviewed, ['size/M', 'kind/enhancement', 'review/lgtm']);

  maintainer.merge(1);
  github.advance('99d');
  await step(changed, ['size/M', 'kind/enhancement', 'review/lgtm'], { state: 'closed', comments: 0 });
});

test('a label is created as defined when first needed, and only a sweep brings it in line', async () => {
  const config = `
labels:
  new: { color: "#00FF00", description: Fresh, implies: parent }
  parent: { color: 000000 }
  drifted: { color: d73a4a, description: As written }
  described: { description: Words only }
  unused: { color: ffffff }
rules: [{ add: new }]
`;
  const existing = [
    { name: 'Drifted', color: '111111', description: 'Changed' },
    { name: 'described', color: '222222', description: null },
    { name: 'theirs', color: '333333', description: 'Not in the config' },
  ];
  const created = [
    { name: 'new', color: '00ff00', description: 'Fresh' },
    { name: 'parent', color: '000000', description: null },
  ];
  await start(config, { labels: existing });
  await run(issueEvent(reporter.open()));
  expect(github.labels()).toEqual([...existing, ...created]);

  expect(await run(SCHEDULE, { enabled: 'false' })).toEqual([]);
  await step(SCHEDULE, ['new', 'parent']);
  expect(github.labels()).toEqual([
    { name: 'Drifted', color: 'd73a4a', description: 'As written' },
    { name: 'described', color: '222222', description: 'Words only' },
    existing[2],
    ...created,
  ]);
});
