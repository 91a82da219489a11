import type { Config } from '../config/config.ts';
import { settingsOf } from '../features/learn/defaults.ts';
import type { RulesFeature } from '../features/rules/feature.ts';
import type { History } from '../history/history.ts';
import { eventsOf } from '../item/item.ts';
import { formatFault, InputError, type Fault } from '../files/fault.ts';
import type { Log } from '../report/log.ts';
import type { Run } from '../run/context.ts';
import { historyFor } from '../run/history.ts';
import { includesName } from '../text/names.ts';
import { closesOf, worstMisses } from './misses.ts';
import { replay } from './replay.ts';
import type { Replayed } from './replayed.ts';
import { BACKTEST_VERSION, type Backtest } from './report.ts';
import { originalsOf, scoreDuplicates, scoreOwners } from './score-history.ts';
import { scoreLabels, type Sources } from './score-labels.ts';

export interface BacktestOptions {
  /** How many of the newest closed issues to replay. */
  last: number;
  askModel: boolean;
}

/** Replays a repository's closed issues under the run's config. It writes nothing but the db. */
export async function backtest(run: Run, { last, askModel }: BacktestOptions): Promise<Backtest> {
  if (askModel && !run.model)
    throw new InputError('--ask-model needs a key. Set GEMINI_API_KEY or OPENAI_API_KEY.');
  try {
    const history = await historyFor(run);
    const closed = history.issues.filter(({ item }) => item.state === 'closed').slice(-last);
    if (closed.length === 0)
      throw new InputError(
        'There is no closed issue to replay. A snapshot marks one with "state": "closed".',
      );
    const replaying = { ...(askModel ? run : withoutModel(run)), log: withoutRepeats(run.log) };
    const replays = await replay(replaying, history, new Set(closed));
    if (run.signal.aborted) throw new Error('The backtest was cancelled.');
    return reportOf(replays, history, run, askModel);
  } finally {
    run.db.save();
  }
}

function withoutModel(run: Run): Run {
  const { config, options } = run;
  const duplicates = config.source.duplicates && { ...config.source.duplicates, embeddings: undefined };
  return {
    ...run,
    model: null,
    config: { ...config, source: { ...config.source, duplicates } },
    // No review is then asked for but `policy`'s, and all of those belong in the cost.
    options: { ...options, maxTriages: Infinity },
  };
}

function reportOf(replays: Replayed[], history: History, run: Run, asked: boolean): Backtest {
  const { config } = run;
  const uses = (key: string) => config.features.some((feature) => feature.key === key);
  const labels = scoreLabels(replays, sourcesOf(config));
  const originals = originalsOf(history.issues.map(({ item }) => item));
  const openedAt = (at: number) => new Date(replays.at(at)?.item.createdAt ?? 0).toISOString();
  const newest = replays.filter(({ isNewest }) => isNewest);
  return {
    version: BACKTEST_VERSION,
    repository: run.repository.name,
    issues: replays.length,
    from: openedAt(0),
    to: openedAt(-1),
    ...labels,
    duplicates: uses('duplicates') ? scoreDuplicates(replays, originals) : null,
    owners: uses('owners') ? { all: scoreOwners(replays), newest: scoreOwners(newest) } : null,
    closes: closesOf(replays),
    misses: worstMisses(
      replays,
      labels.labels.map(({ label }) => label),
      originals,
    ),
    model: {
      asked,
      calls: replays.reduce((sum, { modelCalls }) => sum + modelCalls, 0),
      issues: replays.filter(({ modelCalls }) => modelCalls > 0).length,
    },
    notes: notesOn(replays, history, run),
  };
}

/** Rules are listed even if they never act. Other features' labels are known by what they add. */
function sourcesOf({ features, source }: Config): Sources {
  return new Map(
    features.flatMap((feature): [string, string[]][] => {
      if (feature.key === 'learn') return [['learn', settingsOf(source.learn).labels]];
      if (feature.key === 'rules')
        return (feature as RulesFeature).rules
          .filter((rule) => rule.source.for !== 'pull-requests')
          .map(({ title, labels }) => [title, labels]);
      // The reasons of these two name the field or the group.
      if (['fields', 'groups'].includes(feature.key)) return [];
      return [[feature.key, feature.group?.labels ?? feature.modelLabels ?? []]];
    }),
  );
}

function notesOn(replays: Replayed[], { isWhole }: History, { identity, config }: Run): string[] {
  const isUndated = ({ item }: Replayed) => item.labels.length > 0 && eventsOf(item, 'labeled').length === 0;
  const wasOurs = ({ item }: Replayed) =>
    eventsOf(item, 'labeled').some(
      ({ actor, label }) => includesName(identity.logins, actor) && includesName(item.labels, label),
    );
  return [
    'Bodies are as last edited. Pull requests, and rules that wait for a reply or for time to pass, are not replayed.',
    replays.some(isUndated) &&
      'Some issues have no timeline, so later issues learn from their labels and assignees as they ended.',
    replays.some(wasOurs) &&
      'Labels that this action put on and people left count as right, which flatters it.',
    config.source.duplicates?.embeddings !== undefined &&
      'Embeddings are used only with --ask-model, and are not among the calls.',
    !isWhole && 'Only part of the history could be read. With --db-path, a second backtest reads on.',
  ].filter((note) => note !== false);
}

/** Every era would say the same again. */
function withoutRepeats(log: Log): Log {
  const said = new Set<string>();
  const isNew = (message: string | Fault) =>
    said.size < said.add(typeof message === 'string' ? message : formatFault(message)).size;
  return {
    info: (message) => log.info(message),
    notice: (message) => void (isNew(message) && log.notice(message)),
    warning: (message) => void (isNew(message) && log.warning(message)),
    secret: (value) => log.secret(value),
    redact: (text) => log.redact(text),
  };
}
