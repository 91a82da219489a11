import { isFor } from '../../config/config.ts';
import { writeRecords } from '../../db/write-records.ts';
import { settingsOf } from '../../features/learn/defaults.ts';
import { sortedIssue } from '../../features/learn/examples.ts';
import { predictorsOf } from '../../features/learn/predictors.ts';
import type { Prediction } from '../../history/learning/classifier.ts';
import type { SortedIssue, Wording } from '../../history/learning/example.ts';
import { trainFamilies, type Family } from '../../history/learning/families.ts';
import { MODEL_VERSION, packModel, unpackModel, type StoredModel } from '../../history/learning/stored.ts';
import { isEventRun } from '../../history/load-history.ts';
import { Ledger } from '../../item/ledger.ts';
import { TryLaterError } from '../../source/repository.ts';
import { hashOf } from '../../text/hash.ts';
import { fold, matchesAnyWildcard } from '../../text/names.ts';
import type { Run } from '../context.ts';
import { historyFor } from '../history.ts';
import type { Subject } from '../subject.ts';
import type { Gatherer } from './gatherer.ts';

const SECTION = `learn-v${MODEL_VERSION}`;
const SHOWN = 5;
/** The open issues that are examples have their labels already, so their scores are worth only a small model. */
const SECOND_MODEL_EXAMPLES = 1500;

const SCHEDULE =
  'Set db-path, keep that file between runs, and schedule a sweep (on: schedule), which trains it.';

function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** An event run on GitHub only predicts, from the stored model. Any other run trains, unless nothing has changed. */
export function create(run: Run): Gatherer {
  const { config, options, db, log } = run;
  const { labels: patterns, precision } = settingsOf(config.source.learn);
  const settings = hashOf(patterns, precision);
  const train = (issues: SortedIssue[]) => trainFamilies(issues, patterns, precision);
  // A backtest's models know only the past: they must neither use the stored one nor replace it.
  const isKept = db.persists && !run.history;
  const found = isKept ? db.get(SECTION, readModel) : undefined;
  const stored = found?.settings === settings ? found : undefined;
  const onlyPredicts = isEventRun(options.numbers) && !run.history && Boolean(stored ?? run.repository.live);
  const examples = once(() => examplesOf(run, patterns));

  async function currentFamilies(): Promise<Family[]> {
    if (onlyPredicts) {
      if (!stored)
        log.notice(
          `learn has no trained model${found ? ' for these settings' : ''}, so it adds no label. ${SCHEDULE}`,
        );
      return stored?.families ?? [];
    }
    const issues = await examples();
    const history = isKept ? hashOf(issues.map((issue) => hashOf(issue))) : '';
    if (stored && (stored.history === history || !(await historyFor(run)).isWhole)) return stored.families;
    const families = train(issues);
    if (isKept) db.set(SECTION, () => packModel({ settings, history, families }).toString('base64'));
    if (!run.history) log.info(describeTraining(families, issues.length));
    return families;
  }

  const whole = once(async () => predictorsOf(await currentFamilies()));
  const named = new Set(options.numbers);
  const withoutOwnItems = once(async () => {
    const [issues, history] = await Promise.all([examples(), historyFor(run)]);
    const others = options.numbers
      ? issues.filter(({ number }) => !named.has(number))
      : issues
          .filter(({ number }) => history.find(number)?.item.state === 'closed')
          .slice(-SECOND_MODEL_EXAMPLES);
    return predictorsOf(train(others));
  });
  const namesAnExample = once(async () => (await examples()).some(({ number }) => named.has(number)));

  async function predict(item: Wording & { number: number }): Promise<Prediction[]> {
    const predictors = await (!onlyPredicts && (await namesAnExample()) ? withoutOwnItems() : whole());
    const predictions: Prediction[] = [];
    for (const [family, predictor] of predictors) {
      const unseen = predictor(item) ?? (onlyPredicts ? [] : (await withoutOwnItems()).get(family)?.(item));
      predictions.push(...(unseen ?? []));
    }
    return predictions.sort((left, right) => right.score - left.score);
  }

  const labelNames = once(async () => new Set((await run.repository.labels()).map(({ name }) => fold(name))));

  /** A model may know a label that has since been deleted or renamed, and adding that would create it anew. */
  async function withoutDeleted(predictions: Prediction[]): Promise<Prediction[]> {
    if (!run.repository.live || !predictions.some(({ applies }) => applies)) return predictions;
    const existing = await labelNames();
    return predictions.filter(({ label }) => existing.has(fold(label)));
  }

  async function gather({ item, ledger, setting, signals, entry }: Subject): Promise<void> {
    if (!isFor(config.source.learn?.for ?? 'issues', item)) return;
    signals.learned = await withoutDeleted(
      await predict({ number: item.number, title: ledger.ownTitle, text: setting.form.ownWords }),
    );
    entry.learned = signals.learned
      .slice(0, SHOWN)
      .map(({ label, score }) => ({ label, score: Number(score.toFixed(4)) }));
  }

  return {
    gather: (subject) =>
      gather(subject).catch((error: unknown) => {
        // The rest of the config needs no history, and still runs.
        if (!(error instanceof TryLaterError)) throw error;
        subject.defer(`learn cannot read the history: ${error.message}`);
      }),

    /** A sweep with nothing to label must still leave a model for the event runs. */
    async finish() {
      if (isKept && !options.numbers && !run.signal.aborted) await whole();
    },
  };
}

function readModel(stored: unknown): StoredModel | undefined {
  return typeof stored === 'string' ? unpackModel(Buffer.from(stored, 'base64')) : undefined;
}

async function examplesOf(run: Run, patterns: string[]): Promise<SortedIssue[]> {
  const { repository, identity, db } = run;
  const [{ issues }, listed] = await Promise.all([
    historyFor(run),
    repository.live ? repository.labels() : [],
  ]);
  // Deleting or renaming a label changes no issue, so the stored history still has the old name.
  const existing = new Set(
    listed.flatMap(({ name }) => (matchesAnyWildcard(patterns, name) ? fold(name) : [])),
  );
  const exists = (label: string) => existing.size === 0 || existing.has(fold(label));
  const records = identity.person ? writeRecords(db) : undefined;
  return issues.flatMap((issue) => {
    const ledger = new Ledger(issue.item, identity, issue.template?.labels, records?.get(issue.number));
    const sorted = sortedIssue(issue, ledger, patterns);
    return sorted?.labels.every(exists) ? sorted : [];
  });
}

function describeTraining(families: Family[], examples: number): string {
  const labels = families.flatMap(({ classifier }) => classifier.labels);
  const usable = labels.filter(({ threshold }) => threshold !== null).length;
  return `learn: trained on ${examples} issues that people labelled or closed. Of ${labels.length} labels, ${usable} have the evidence to be applied.`;
}
