import type { Condition } from '../../conditions/condition.ts';
import type { Wording } from '../../conditions/placeholders.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { hashOf } from '../../text/hash.ts';
import { fold } from '../../text/names.ts';
import { suggestion } from '../../text/nearest.ts';
import type { RuleSource } from './schema.ts';

export interface Rule {
  source: RuleSource;
  /** "rule NAME", or "rule 3" for the third. */
  title: string;
  /** What its comment is remembered by. */
  noteKey: string;
  if: Condition;
  onlyIf: Condition;
  add: Wording[];
  /** The labels or wildcards that it can add. */
  labels: string[];
  remove: Wording[];
  assign: Wording[];
  comment?: Wording;
  newTitle?: Wording;
  type?: Wording;
  /** The questions that its labels rest on. */
  questions: string[];
}

export function compileRules(sources: RuleSource[], context: CompileContext): Rule[] {
  const names = new Set<string>();
  return sources.flatMap((source, index) => {
    const { name = null } = source;
    if (name !== null && names.size === names.add(fold(name)).size) {
      context.at(source, 'name').fault(`Two rules are named "${name}". Give each its own name.`);
    } else if (name !== null && !acts(source)) checkOverride(name, source, sources, context);
    if (source.enabled === false) return [];
    const known = context.references.length;
    const rule = compileRule(source, `rule ${name ?? placeOf(source, index, sources, context)}`, context);
    for (const reference of context.references.slice(known))
      if (reference.kind === 'rule') checkAwaitedComment(reference.name, source, sources, context);
    return [rule];
  });
}

const ACTIONS = [
  'add',
  'remove',
  'comment',
  'title',
  'type',
  'assign',
  'reviewers',
  'close',
  'reopen',
  'lock',
  'stop',
];

export const acts = (source: RuleSource) => ACTIONS.some((key) => key in source);

/** Beside another file's rules, a name with no action is what a misspelt override leaves. */
function checkOverride(
  name: string,
  source: RuleSource,
  sources: RuleSource[],
  context: CompileContext,
): void {
  const fileOf = (rule: RuleSource) => context.origins.of(rule, 'name').file;
  const names = sources.filter((rule) => fileOf(rule) !== fileOf(source)).flatMap((rule) => rule.name ?? []);
  if (names.length > 0)
    context
      .at(source, 'name')
      .fault(
        `The rule "${name}" has no action, and no extended file has a rule of that name.${suggestion(name, names)}`,
      );
}

/** `comment_days` of a rule that cannot comment would be -1 for ever, and nobody would be told. */
function checkAwaitedComment(
  name: string,
  source: RuleSource,
  sources: RuleSource[],
  context: CompileContext,
): void {
  const commenting = sources.filter(({ comment }) => comment);
  const awaited = commenting.find((rule) => rule.name === name);
  if (!awaited) {
    const names = commenting.flatMap((rule) => rule.name ?? []);
    context.at(source, 'if').fault(`No rule named "${name}" has a comment.${suggestion(name, names)}`);
  } else if (source.close && awaited.enabled === false) {
    context
      .at(source, source.enabled ? 'enabled' : 'if')
      .fault(
        `This rule closes only after the warning of the rule "${name}", which is off. Give that one "enabled: true".`,
      );
  }
}

/** After another file's rules, a number alone would not find the rule in its own. */
function placeOf(
  source: RuleSource,
  index: number,
  sources: RuleSource[],
  { origins }: CompileContext,
): string {
  const { file, line } = origins.of(source, 'name');
  const followsOthers = origins.of(sources[0] ?? source, 'add').file !== file;
  return followsOthers && line ? `${index + 1} (${file.split('/').at(-1)}:${line})` : String(index + 1);
}

function compileRule(source: RuleSource, title: string, context: CompileContext): Rule {
  if (source.close && source.reopen)
    context.at(source, 'reopen').fault('A rule cannot both close and reopen. Keep one.');
  if (source.sync && !source.add)
    context.at(source, 'sync').fault('"sync" takes off what "add" put on, but this rule has no "add".');
  const [condition, onlyIf] = [context.condition(source, 'if'), context.condition(source, 'only-if')];
  const [add, remove] = [context.wordings(context.addedLabels(source.add)), context.wordings(source.remove)];
  remove.forEach(({ wildcard }, at) =>
    context.at(source.remove ?? [], at).refer({ kind: 'label', name: wildcard }),
  );
  return {
    source,
    title,
    noteKey: source.name ? `rule:${source.name}` : `wording:${hashOf(source.comment)}`,
    if: condition,
    onlyIf,
    add,
    labels: add.flatMap((wording) => possibleLabels(wording, context)),
    remove,
    assign: context.wordings(source.assign),
    comment: context.wording(source, 'comment'),
    newTitle: context.wording(source, 'title'),
    type: context.wording(source, 'type'),
    questions: [...new Set([condition, onlyIf, ...add, ...remove].flatMap((part) => part.questions))],
  };
}

function possibleLabels({ wildcard, questions }: Wording, context: CompileContext): string[] {
  if (/[^*]/.test(wildcard)) return [wildcard];
  // A label that is all placeholder could be any label, unless a question's choices bound it.
  const question = context.questions.get(questions[0] ?? '');
  return question?.kind === 'choice' ? [...question.choices.keys()] : [];
}
