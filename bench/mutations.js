// Breaks each promise in a copy of the source, and expects a test to fail. Run: npm run bench:mutations [-- WORDS]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copy, runJest } from './tests/project-copy.js';

/** What is broken, the file, the code, what replaces it, and the tests that should notice. */
// prettier-ignore
const MUTATIONS = [
  ["1. a label that a person took off goes back on", 'plan/label-promises.ts', "return 'a person took it off'", 'return undefined', 'promises'],
  ["1. a person's label comes off", 'plan/label-promises.ts', "'a person put it on'", 'undefined', 'promises'],
  ["1. when-new always overrides", 'plan/label-promises.ts', "'when-new' && isNew(proposal, facts, choiceIndex)", "'when-new'", 'planner'],
  ["1. a person's title is changed", 'plan/item-promises.ts', "ledger.personDid('renamed')", 'false', 'promises'],
  ['1. a reopened item is closed', 'plan/item-promises.ts', "ledger.personDid('reopened')", 'false', 'promises'],
  ["1. a person's close is reopened", 'plan/item-promises.ts', 'ledger.ourClose < 0', 'false', 'promises'],
  ['1. never-close is ignored', 'plan/item-promises.ts', 'matchesAnyWildcard(config.neverClose, name)', 'false', 'promises'],
  ['1. a locked item is changed', 'plan/plan-item.ts', 'if (item.locked)', 'if (false)', 'planner'],
  ['2. what hangs on an unknown is done', 'plan/round.ts', 'if (on) this.suppose', 'if (false) this.suppose', 'promises'],
  ['2. an unknown skip holds nothing back', 'plan/settle.ts', 'skipped instanceof Unknown', 'false', 'promises'],
  ['2. a doubtful answer counts', 'run/gatherers/questions.ts', 'answer.confidence >= model.confidence', 'true', 'passes'],
  ['3. the planner stops after one round', 'plan/settle.ts', 'if (changed.size === 0) {', 'if (drafts.length === 2 || changed.size === 0) {', 'promises'],
  ['3. a comment is forgotten', 'plan/admission.ts', 'const posted = ledger.note(note.key);', 'const posted = undefined;', 'promises'],
  ["3. another answer moves a model's label", 'plan/label-promises.ts', '|| !fromModel ||', '|| true ||', 'promises'],
  ["3. anyone's marker counts", 'item/ledger.ts', "&& this.isOurLogin(event.actor) ?", '?', 'planner'],
  ['3. a killed run is not finished', 'plan/resume.ts', 'if (rest) return rest;', '', 'promises'],
  ['4. a close goes before the labels', 'github/writer.ts', "['unlock'],", "['unlock', 'close'],", 'github-writes'],
  ['4. a write is tried again unchecked', 'github/transport.ts', 'if (recovered) return recovered;', '', 'github-'],
  ['5. a mention stays live', 'text/inert.ts', ".replaceAll('@', `@${BREAK}`)", '', 'promises'],
  ['5. HTML and markers pass', 'text/inert.ts', ".replaceAll('<', '&lt;')", '', 'promises'],
  ['5. the log is not made inert', 'action/log.ts', 'inertLine(this.redact(text))', 'this.redact(text)', 'trust'],
  ['5. free text makes up a label', 'plan/label-promises.ts', 'proposal.mustExist?.includes(label)', 'false', 'promises'],
  ['5. secrets reach the log', 'action/log.ts', 'this.secrets.redact(text)', 'text', 'action'],
  ["6. a pull request's workspace is read", 'action/inputs.ts', 'event.isPull ? undefined :', '', 'promises'],
  ['7. an operation loses its reason', 'plan/admission.ts', 'draft.set({ ...change, because })', "draft.set({ ...change, because: '' })", 'promises'],
  ['7. what is held is not reported', 'plan/round.ts', 'this.held.push(...held);', '', 'planner'],
];

const chosen = MUTATIONS.filter(([what]) => what.includes(process.argv[2] ?? ''));
const testsOf = (pattern) => `__tests__/(${pattern})`;
if (!runJest(testsOf(chosen.map((mutation) => mutation[4]).join('|'))).success)
  throw new Error('The tests fail with nothing broken.');

for (const [what, file, code, broken, tests] of chosen) {
  const path = join(copy, 'src', file);
  const source = readFileSync(path, 'utf8');
  if (!source.includes(code)) throw new Error(`src/${file} no longer has: ${code}`);
  writeFileSync(
    path,
    source.replace(code, () => broken),
  );
  const { numFailedTests } = runJest(testsOf(tests));
  writeFileSync(path, source);
  console.log(`${what}: ${numFailedTests > 0 ? `${numFailedTests} failed` : 'NOT NOTICED'}`);
  if (numFailedTests === 0) process.exitCode = 1;
}
