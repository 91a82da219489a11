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
const STALE = 'lifecycle/stale';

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

/** An item as its labels, its state and the number of the action's comments. */
function standing(number) {
  const { labels, state, comments } = github.issue(number);
  return is(labels, state, comments.filter(({ user }) => user.endsWith('[bot]')).length);
}

const is = (labels, state = 'open', comments = 0) => ({ labels: labels.toSorted(), state, comments });

/** The events must leave the issue and the pull request so, and a second run on both must write nothing. */
async function step(events, issue, pull) {
  for (const event of events) await run(event);
  expect([standing(1), standing(2)]).toEqual([issue, pull]);
  expect(await run(SCHEDULE, { 'issue-numbers': '1 2' })).toEqual([]);
}

// The two lives share their runs, as starting the bundle is what takes the time.
test('the lives of an issue and of a pull request', async () => {
  await start(CONFIG);
  reporter.open({ title: 'Crash', body: '### Platform\n\nWindows' });
  reporter.openPull({ title: 'fix: stop at the end', files: ['a.ts'], draft: true });
  await step(
    [issueEvent(1), pullEvent(2)],
    is(['os/windows', 'triage/needs-triage']),
    is(['size/XS', 'kind/bug']),
  );

  reporter.edit(1, { body: '### Platform\n\nLinux' });
  reporter.edit(2, { title: 'feat: read to the end' });
  reporter.setDraft(2, false);
  await step(
    [issueEvent(1, 'edited'), pullEvent(2)],
    is(['os/linux', 'triage/needs-triage']),
    is(['size/XS', 'kind/feature', 'review/needs-review']),
  );

  maintainer.label(1, 'triage/needs-information');
  maintainer.unlabel(1, 'os/linux');
  maintainer.comment(1, 'Which version?');
  maintainer.label(2, 'kind/enhancement');
  maintainer.review(2, 'changes-requested');
  const waiting = ['triage/needs-information'];
  const objected = ['size/XS', 'kind/enhancement', 'review/changes-requested'];
  await step([commentEvent(1), pullEvent(2, 'main', 'pull_request_review')], is(waiting), is(objected));

  github.advance('31d');
  await step([SCHEDULE], is([...waiting, STALE]), is([...objected, STALE]));

  github.advance('31d');
  reporter.push(2, { additions: 40 });
  const rotten = [...waiting, STALE, 'lifecycle/rotten'];
  await step([SCHEDULE], is(rotten, 'open', 1), is(['size/M', 'kind/enhancement', 'review/needs-review']));

  github.advance('15d');
  maintainer.review(2, 'approved');
  const approved = ['size/M', 'kind/enhancement', 'review/lgtm'];
  await step([SCHEDULE], is(rotten, 'closed', 2), is(approved));

  github.advance('9d');
  reporter.comment(1, 'Version 2.');
  maintainer.merge(2);
  await step([commentEvent(1)], is(['triage/needs-triage'], 'open', 2), is(approved, 'closed'));

  const kept = ['triage/accepted', 'lifecycle/keepalive'];
  maintainer.label(1, ...kept);
  github.advance('400d');
  await step([SCHEDULE], is(kept, 'open', 2), is(approved, 'closed'));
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
  await run(SCHEDULE);
  expect(await run(SCHEDULE)).toEqual([]);
  expect(github.issue(1).labels).toEqual(['new', 'parent']);
  expect(github.labels()).toEqual([
    { name: 'Drifted', color: 'd73a4a', description: 'As written' },
    { name: 'described', color: '222222', description: 'Words only' },
    existing[2],
    ...created,
  ]);
});
