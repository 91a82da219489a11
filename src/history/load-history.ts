import type { Database } from '../db/database.ts';
import { messageOf } from '../files/fault.ts';
import type { Template } from '../forms/template.ts';
import type { Item } from '../item/item.ts';
import type { Log } from '../report/log.ts';
import type { LiveReads } from '../source/live-reads.ts';
import { RefusedError, type Repository } from '../source/repository.ts';
import { catchUp, PAGE_SIZE, reconcile } from './catch-up.ts';
import { historyOf, type History, type PastItems } from './history.ts';
import { HistoryStore } from './store.ts';

export interface HistorySource {
  repository: Repository;
  templates: Template[];
  log: Log;
  db: Database;
  /** The numbers that the run was given. Undefined for a sweep. */
  named: number[] | undefined;
}

/** A run on more items than this reads the history as a sweep does: GitHub allows ten searches a minute. */
const FEW_ITEMS = 5;
/** Pages of 100 issues. Someone is waiting for an event run, and its cache may be read-only. */
const EVENT_PAGES = 5;
const SWEEP_PAGES = 200;
const NEWEST_ISSUES = 200;
const SEARCH_RESULTS = 30;

export function isEventRun(named: number[] | undefined): boolean {
  return named !== undefined && named.length <= FEW_ITEMS;
}

/** The history from a snapshot, else from the store and what changed since, else from a sample. */
export async function loadHistory(source: HistorySource): Promise<History> {
  const { live, items = [] } = source.repository;
  return historyOf(live ? await fromGitHub(source, live) : { items, isWhole: true }, source.templates);
}

async function fromGitHub(source: HistorySource, live: LiveReads): Promise<PastItems> {
  const { repository, log, db, named } = source;
  const isEvent = isEventRun(named);
  const store = new HistoryStore(db);
  const gone: History['gone'] = async (numbers) => {
    const read = await repository.readItems(numbers);
    const left = read.flatMap((item) => ('unread' in item && item.unread !== 'failed' ? item.number : []));
    store.forget(left);
    return left;
  };

  if (db.persists || !isEvent) {
    const state = await refresh(store, repository, live, isEvent).catch((error: unknown) => {
      if (error instanceof RefusedError) throw error;
      log.warning(`The history could not be brought up to date: ${messageOf(error)}`);
      return 'behind' as const;
    });
    if (state !== 'behind')
      return { items: store.issues.values(), isWhole: true, ...(state === 'unreconciled' && { gone }) };
  }

  const sampled = await sample(source, live, (isEvent && named) || []);
  if (sampled.isWhole) {
    if (isEvent && !db.persists)
      log.notice(
        `There is no history store, so the repository's issues (${sampled.items.length}) were read anew.`,
      );
    return sampled;
  }
  const items = new Map([...store.issues, ...sampled.items.map((item) => [item.number, item] as const)]);
  log.notice(shortfall(source, isEvent, items.size));
  return { items: items.values(), isWhole: false, ...(store.issues.size > 0 && { gone }) };
}

async function refresh(
  store: HistoryStore,
  repository: Repository,
  live: LiveReads,
  isEvent: boolean,
): Promise<'current' | 'unreconciled' | 'behind'> {
  const maxPages = isEvent ? EVENT_PAGES : SWEEP_PAGES;
  const [isCaughtUp, count] = await Promise.all([catchUp(store, live, maxPages), live.countIssues()]);
  if (!isCaughtUp) return 'behind';
  if (count === store.issues.size) return 'current';
  if (isEvent && count > EVENT_PAGES * PAGE_SIZE) return 'unreconciled';
  await reconcile(store, live, repository);
  return 'current';
}

async function sample(
  { repository, log }: HistorySource,
  live: LiveReads,
  named: number[],
): Promise<{ items: Item[]; isWhole: boolean }> {
  const [newest, read] = await Promise.all([live.newestIssues(NEWEST_ISSUES), repository.readItems(named)]);
  const about = read.filter((item): item is Item => !('unread' in item));
  if (newest.length < NEWEST_ISSUES) return { items: newest, isWhole: true };
  const found = await Promise.all(
    about.map((item) =>
      live.searchIssues(item.title, SEARCH_RESULTS).catch((error: unknown) => {
        log.warning(
          `GitHub's search failed, so #${item.number} is compared with recent issues only: ${messageOf(error)}`,
        );
        return [];
      }),
    ),
  );
  return { items: [...newest, ...found.flat()], isWhole: false };
}

function shortfall({ db }: HistorySource, isEvent: boolean, count: number): string {
  const used = `${count} issues, among them the newest ${NEWEST_ISSUES}${isEvent ? " and what GitHub's search found" : ''}`;
  return !db.persists
    ? `There is no history store, so this run sees only ${used}. To see all, set db-path and schedule a sweep.`
    : `The history store is not complete yet, so this run sees only ${used}. The next sweep goes on filling it.`;
}
