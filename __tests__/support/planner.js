// The planner in process, for tests that need no server.
import { loadConfig } from '../../src/config/load.ts';
import { noSignals } from '../../src/features/signals.ts';
import { loadTemplates } from '../../src/forms/load-templates.ts';
import { readForm } from '../../src/forms/read-form.ts';
import { blankItem, blankPull } from '../../src/lint/examples/blank-item.ts';
import { planItem } from '../../src/plan/plan-item.ts';
import { afterChanges } from '../../src/plan/simulate.ts';
import { describeChange } from '../../src/report/describe.ts';

export const BOT = 'github-actions[bot]';
export const DAY = 86_400_000;
export const OPENED = Date.parse('2026-06-01T00:00:00Z');

export function memoryTree(files) {
  const read = (path) => (Object.hasOwn(files, path) ? { path, text: files[path] } : null);
  return {
    description: 'the test',
    read: async (path) => read(path),
    readFolder: async (folder) =>
      Object.keys(files)
        .filter((path) => path.startsWith(`${folder}/`))
        .map(read),
  };
}

/** `config` is YAML or plain data. Gives { config, templates, warnings }. */
export async function setUp(config, files = {}) {
  const tree = memoryTree({
    '.github/triage.yml': typeof config === 'string' ? config : JSON.stringify(config),
    ...files,
  });
  const warnings = [];
  const warn = (fault) => warnings.push(fault);
  return { config: await loadConfig({ tree, warn }), templates: await loadTemplates(tree, warn), warnings };
}

export function issue(fields = {}) {
  return { ...blankItem(), title: 'A title', createdAt: OPENED, updatedAt: OPENED, ...fields };
}

export function pullRequest({ files = ['src/a.ts'], ...pull } = {}, fields = {}) {
  const usual = { ...blankPull(), headCommit: 'abc', changedLines: 10 };
  return issue({ ...fields, pull: { ...usual, files, changedFiles: files.length, ...pull } });
}

export const answer = (value, reason = 'It says so.') => ({ value, confidence: 0.95, reason, model: 'test' });

/** An item's life: people act, time passes, and the action runs. Each step moves the clock a minute. */
export class Story {
  constructor(setup, item = issue(), { identity = { logins: [BOT], person: null }, ...setting } = {}) {
    Object.assign(this, {
      setup,
      item,
      identity,
      setting,
      now: item.createdAt + 60_000,
      answers: {},
      signals: {},
    });
  }

  /** `changes` are as in a plan: { kind: 'add-label', label }. */
  does(actor, ...changes) {
    this.item = afterChanges(
      this.item,
      changes.map((change) =>
        change.kind === 'comment' ? { ...change, id: 1000 + this.item.timeline.length } : change,
      ),
      actor,
      this.now,
    );
    this.now += 60_000;
    return this;
  }

  /** Any other event, with what it changes of the item. */
  happens(actor, event, fields = {}) {
    this.item = {
      ...this.item,
      ...fields,
      timeline: [...this.item.timeline, { ...event, actor, at: this.now }],
    };
    this.now += 60_000;
    return this;
  }

  label = (label, actor = 'maintainer') => this.does(actor, { kind: 'add-label', label });
  unlabel = (label, actor = 'maintainer') => this.does(actor, { kind: 'remove-label', label });
  comment = (body = 'More.', actor = 'reporter') => this.does(actor, { kind: 'comment', body });
  edit = (body, actor = 'reporter') => this.happens(actor, { kind: 'edited' }, { body });

  wait(days) {
    this.now += days * DAY;
    return this;
  }

  plan() {
    const answers = new Map(
      Object.entries(this.answers).map(([name, value]) => [name, value?.reason ? value : answer(value)]),
    );
    const { config, templates } = this.setup;
    return planItem(this.item, {
      config,
      form: readForm(this.item, templates),
      signals: { ...noSignals(), answers, ...this.signals },
      now: this.now,
      identity: this.identity,
      ...this.setting,
    });
  }

  /** Plans and applies, checks that a second run has nothing to do, and gives the operations in words. */
  run() {
    const at = this.now;
    this.last = this.plan();
    this.does(this.identity.person ?? BOT, ...this.last.operations);
    this.now = at;
    expect(this.plan().operations).toEqual([]);
    this.now += 60_000;
    return this.last.operations.map(describeChange);
  }

  /** What the last run held back, and why. */
  get held() {
    return this.last.held.map((operation) => `${describeChange(operation)}: ${operation.why}`);
  }
}

export const story = async (config, item, { files, ...options } = {}) =>
  new Story(await setUp(config, files), item, options);
