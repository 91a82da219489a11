import type { Facts } from '../conditions/facts.ts';
import type { Group } from '../config/label-book.ts';
import { fold, includesName, matchesAnyWildcard, sameName } from '../text/names.ts';
import { isAlreadySo, noteSlot, slotOf, type Draft } from './draft.ts';
import { whyNot } from './item-promises.ts';
import { isNew, MODEL_PUT_IT_ON, whyNotAdd, whyNotRemove } from './label-promises.ts';
import type { Change, HeldOperation } from './operation.ts';
import type { Proposal, ProposedComment } from './proposal.ts';
import type { Setting } from './setting.ts';

/** What stays the same for every proposal of a round. */
export interface Terms {
  setting: Setting;
  groups: readonly Group[];
  /** Slots that may not change, each with why. */
  frozen: ReadonlyMap<string, string>;
  isWanted(label: string): boolean;
}

export interface Admission {
  made: Change[];
  held: HeldOperation[];
  /** Labels of the proposal that are on, whether newly or not. */
  wanted: string[];
}

/** Puts one proposal into a draft, as far as the promises allow. Every operation of every feature passes here. */
export function admit(proposal: Proposal, draft: Draft, roundFacts: Facts, terms: Terms): Admission {
  const { setting, frozen } = terms;
  const { item, ledger } = roundFacts;
  const result: Admission = { made: [], held: [], wanted: [] };
  const facts = () => ({ ...roundFacts, labels: draft.labels });
  const groupsOf = (label: string) => terms.groups.filter((group) => matchesAnyWildcard(group.labels, label));
  const whyStays = (label: string) =>
    frozen.get(slotOf({ kind: 'remove-label', label })) ?? whyNotRemove(label, proposal, facts(), setting);
  const outdated = () => {
    const withdrawn = (proposal.withdraw ?? []).flatMap((label) => [
      label,
      ...setting.config.labels.implied(label),
    ]);
    return draft.labels.filter(
      (label) =>
        matchesAnyWildcard(withdrawn, label) &&
        !terms.isWanted(label) &&
        !includesName([...result.wanted, ...(proposal.add ?? [])], label),
    );
  };
  /** Once set, it holds back all that is left. */
  let veto = proposal.refused;

  function attempt(change: Change, why: string | undefined, because = proposal.because): boolean {
    why = veto ?? why;
    if (why) result.held.push({ ...change, because, why });
    else {
      draft.set({ ...change, because });
      result.made.push(change);
    }
    return !why;
  }

  function add(label: string, because: string): boolean {
    if (!includesName(draft.labels, label)) {
      const groups = groupsOf(label);
      const rivals = draft.labels.filter((other) =>
        groups.some((group) => matchesAnyWildcard(group.labels, other)),
      );
      if (proposal.fillOnly && rivals.length > 0) return false;
      const change: Change = {
        kind: 'add-label',
        label: setting.existingLabels?.find((known) => sameName(known, label)) ?? label,
      };
      // A label that replaces a model's earlier answer waits as long as that one must stay.
      const staying = [
        ...rivals.filter(whyStays),
        ...(proposal.fromModel ? outdated().filter((old) => whyStays(old) === MODEL_PUT_IT_ON) : []),
      ][0];
      const why =
        frozen.get(slotOf(change)) ??
        (staying && `${staying} stays, as ${whyStays(staying)}`) ??
        whyNotAdd(label, proposal, facts(), groups, setting);
      if (!attempt(change, why, because)) return false;
      for (const rival of rivals)
        attempt({ kind: 'remove-label', label: rival }, undefined, `${because} (${label} takes its place)`);
    }
    result.wanted.push(label);
    return true;
  }

  function change(wanted: Change): void {
    const drafted = draft.change(slotOf(wanted));
    const asDrafted = drafted
      ? JSON.stringify({ ...drafted, because: '' }) === JSON.stringify({ ...wanted, because: '' })
      : isAlreadySo(wanted, draft.item);
    if (!asDrafted) attempt(wanted, whyBlocked(wanted));
  }

  function whyClosed(): string | undefined {
    return item.state === 'closed' && draft.state === 'closed' ? 'the item is closed' : undefined;
  }

  function whyBlocked(wanted: Change): string | undefined {
    return (
      frozen.get(slotOf(wanted)) ??
      (wanted.kind === 'reopen' ? undefined : whyClosed()) ??
      whyNot(wanted, facts(), setting.config)
    );
  }

  /** What a deleted comment said is lost, so only a comment that cannot have been part of it is posted. */
  function whyUnwelcome(postedIndex: number): string | undefined {
    const deletion = ledger.lastDeletion;
    const isNews = () =>
      result.made.length > 0 ||
      (proposal.close && draft.state === 'open') ||
      isNew(proposal, facts(), deletion);
    return deletion > postedIndex && !isNews() ? "a person deleted the action's comment" : undefined;
  }

  function comment({ repeat, ...note }: ProposedComment, whyNotClose: string | undefined): void {
    const posted = ledger.note(note.key);
    const drafted = draft.notes.get(note.key);
    const last = drafted ?? posted;
    const cameOff = (label: string) =>
      ledger.last((event) => event.kind === 'unlabeled' && sameName(event.label, label)) >
      (posted?.index ?? Infinity);
    const anew = (label: string) =>
      cameOff(label) &&
      ledger.labelChoice(label)?.by !== 'template' &&
      !(ledger.labelChoice(label)?.on && ledger.labelChoice(label)?.by === 'person');
    const edits =
      repeat === 'edit' &&
      last !== undefined &&
      (note.data === undefined ? note.text.trim() !== last.text.trim() : note.data !== last.data);
    const posts =
      !drafted && (!posted || repeat === 'again' || (repeat === 'with-label' && result.wanted.some(anew)));
    if (!edits && !posts) return;
    const why =
      veto ??
      frozen.get(noteSlot(note.key)) ??
      whyClosed() ??
      (edits ? undefined : whyUnwelcome(posted?.index ?? -1)) ??
      (whyNotClose && `it goes with a close, and ${whyNotClose}`);
    if (why)
      return void result.held.push({ kind: 'comment', body: note.text, because: proposal.because, why });
    draft.notes.set(note.key, {
      ...note,
      because: proposal.because,
      repeatedFor: posted && repeat === 'with-label' ? result.wanted.filter(anew) : undefined,
      replaces: drafted ? drafted.replaces : edits ? posted : undefined,
    });
    result.made.push({ kind: 'comment', body: note.text });
  }

  for (const label of proposal.add ?? []) {
    if (!add(label, proposal.because)) continue;
    for (const implied of setting.config.labels.implied(label)) add(implied, `${label} implies it`);
  }
  // "Please add steps" makes no sense without its label, and a close would go against the person who refused that.
  const [refusal] = result.held;
  if (refusal && result.wanted.length === 0)
    veto ??= `it goes with a label that is held back: ${refusal.why}`;

  const removed = draft.labels.filter(
    (label) => matchesAnyWildcard(proposal.remove ?? [], label) && !includesName(result.wanted, label),
  );
  for (const label of new Map([...removed, ...outdated()].map((name) => [fold(name), name])).values())
    attempt({ kind: 'remove-label', label }, whyStays(label));

  if (proposal.reopen && draft.state === 'closed')
    attempt(
      { kind: 'reopen', previous: draft.item.closeReason },
      whyBlocked({ kind: 'reopen', previous: null }),
    );
  if (proposal.title) change({ kind: 'title', title: proposal.title, previous: draft.item.title });
  if (proposal.type && !item.pull) change({ kind: 'type', type: proposal.type, previous: draft.item.type });
  for (const login of proposal.assign ?? []) change({ kind: 'assign', login });
  for (const reviewer of item.pull ? (proposal.reviewers ?? []) : [])
    change({ kind: 'request-review', reviewer });

  const close: Change | undefined =
    proposal.close && draft.state === 'open' ? { kind: 'close', ...proposal.close } : undefined;
  const whyNotClose = close && whyBlocked(close);
  if (proposal.comment) comment(proposal.comment, whyNotClose);
  if (close) attempt(close, whyNotClose);
  veto ??= whyNotClose && `it goes with a close, and ${whyNotClose}`;
  if (proposal.lock) change({ kind: 'lock' });
  return result;
}
