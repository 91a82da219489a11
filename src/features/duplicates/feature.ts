import type { Facts } from '../../conditions/facts.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { durationOf } from '../../config/duration.ts';
import type { PostedNote } from '../../item/ledger.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { includesName, matchesAnyWildcard } from '../../text/names.ts';
import type { Feature, Scene } from '../feature.ts';
import { DEFAULT_MAX_LINKS } from './defaults.ts';
import {
  closeWarning,
  listLinks,
  NOTE_KEY,
  postedFinding,
  usualOpening,
  writeClosed,
  writeFinding,
} from './note.ts';
import type { DuplicatesSource } from './schema.ts';
import type { DuplicateSignal, Link } from './signal.ts';

export function compile(section: DuplicatesSource, context: CompileContext): Feature {
  const { max = DEFAULT_MAX_LINKS, 'close-after': wait } = section;
  const labels = section.label === undefined ? [] : [context.addedLabel(section.label, section, 'label')];
  const wording = context.wording(section, 'comment', { issues: 'text' });
  if (wait !== undefined && max === 0)
    context
      .at(section, 'close-after')
      .fault('"close-after" counts from the comment, and with "max: 0" there is none. Raise "max".');
  if (section.threshold !== undefined && section.embeddings === undefined)
    context
      .at(section, 'threshold')
      .warn('"threshold" is for embeddings, and does nothing without the key "embeddings".');

  function describe(links: Link[], original: number | undefined, facts: Facts): string | Unknown {
    const issues = listLinks(links);
    const text = wording?.markdown({ ...facts, variables: { issues } }) ?? usualOpening(original);
    return text instanceof Unknown || text.includes(issues) ? text : `${text.trimEnd()}\n\n${issues}`;
  }

  function* announce(facts: Facts, { links, hangsOn, mayClose }: DuplicateSignal): Generator<Proposal> {
    const shown = links.slice(0, Math.max(1, max));
    const [best] = shown;
    if (!best) return;
    const original =
      facts.item.pull === null && best.isSame && best.state === 'open' ? best.number : undefined;
    const warned = original !== undefined && wait !== undefined && mayClose;
    const text = describe(shown, original, facts);
    const paragraphs = [
      text instanceof Unknown ? listLinks(shown) : text,
      ...(warned ? [closeWarning(original, wait)] : []),
    ];
    yield {
      because: `duplicates: ${shown.map(({ number, why }) => `#${number} ${why}`).join('; ')}`,
      hangsOn: joinUnknowns([hangsOn, text]),
      fromModel: best.fromModel,
      add: original === undefined ? [] : labels,
      ...(max > 0 && {
        comment: { key: NOTE_KEY, text: paragraphs.join('\n\n'), data: writeFinding({ original, warned }) },
      }),
    };
  }

  function* followUp(
    scene: Scene,
    note: PostedNote,
    original: number,
    originalIsOpen: boolean,
  ): Generator<Proposal> {
    const { item, ledger, now } = scene.facts;
    if (item.state === 'closed') {
      const isOurs = ledger.ourClose > note.index && item.closeReason === 'duplicate';
      if (isOurs && ledger.authorRepliedAfter(ledger.ourClose))
        yield {
          because: `duplicates: the author replied after it was closed as a duplicate of #${original}`,
          reopen: true,
          remove: labels,
        };
    } else if (wait !== undefined && now - note.event.at >= durationOf(wait)) {
      yield {
        because: `duplicates: ${wait} have passed since the comment that named #${original}`,
        refused: objection(scene, note) ?? (originalIsOpen ? undefined : `#${original} is no longer open`),
        close: { reason: 'duplicate', original },
        // Under a person's token only a marker can show that the close is ours, and so ours to take back.
        ...(ledger.identity.person !== null && {
          comment: { key: NOTE_KEY, text: note.text, data: writeClosed(original), repeat: 'edit' },
        }),
      };
    }
  }

  function objection({ facts: { ledger }, groups }: Scene, { event, index }: PostedNote): string | undefined {
    if (event.thumbsDown) return 'the comment got a 👎';
    const replied = ledger.last(({ kind }, by) => kind === 'commented' && by === 'person') > index;
    if (replied || ledger.authorRepliedAfter(index)) return 'someone replied';
    const states = groups.flatMap((group) => (group.initial || group.transitions ? group.labels : []));
    const takenUp = ledger.last(
      (later, by) =>
        by === 'person' &&
        (later.kind === 'assigned' ||
          (later.kind === 'labeled' &&
            matchesAnyWildcard(states, later.label) &&
            !includesName(labels, later.label))),
    );
    if (takenUp > index) return 'a person has triaged it since';
    const removed = labels.find((label) => {
      const choice = ledger.labelChoice(label);
      return choice?.on === false && choice.by === 'person';
    });
    return removed && `a person took ${removed} off`;
  }

  return {
    key: 'duplicates',
    gate: context.gate(section, 'issues'),
    modelLabels: labels,
    *propose(scene) {
      const {
        facts,
        signals: { duplicates },
        isClosing,
      } = scene;
      const finding = postedFinding(facts.ledger);
      if (finding?.warned && finding.original !== undefined)
        yield* followUp(scene, finding.note, finding.original, duplicates?.originalIsOpen ?? false);
      if (!finding && duplicates && facts.item.state === 'open' && !isClosing)
        yield* announce(facts, duplicates);
    },
  };
}
