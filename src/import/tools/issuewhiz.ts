import type { KeyPath } from '../../files/yaml-file.ts';
import type { ForeignFile } from '../foreign-file.ts';
import { modelInput } from '../model-input.ts';
import { adding, compact, verbatim, type Data } from '../native.ts';
import { regexTokens } from '../regex.ts';
import type { Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

const NAME = 'IssueWhiz';
const ACTIONS = ['label', 'comment', 'close', 'stop'];

export const issueWhiz: Tool = {
  name: NAME,
  action: /^pierotofy\/issuewhiz$/i,
  convert({ steps: [step, ...others] }) {
    for (const other of others)
      other.note(
        `Only one ${NAME} step is imported at a time, as their variables could clash. This one is left out.`,
      );
    const variables = step.document('variables');
    const questions = new Map(pairsOf(variables).map(([name, at]) => [name, variables.text(at)]));
    const logic = step.document('logic');
    const rules = pairsOf(logic).flatMap(([expression, at], index) => {
      const actions = actionsOf(logic, at);
      if (Object.keys(actions).length === 0) return [];
      return {
        name: `triage ${index + 1}`,
        for: 'issues',
        if: conditionOf(logic, at, expression, questions),
        ...actions,
      };
    });
    if (rules.length === 0)
      throw step.error('"logic" has no action, so there is nothing to import.', 'logic');
    if (questions.size > 0)
      step.note(
        'An answer that the model is unsure of, or cannot give, now does nothing. One that leads to a comment or a close is checked by a second model.',
        'variables',
      );
    const model = compact({ ...modelOf(step), filter: filterOf(step.document('filter')) });
    const gate = { name: 'already triaged', for: 'issues', if: 'has_label("*") or comments > 0', stop: true };
    step.note(
      `The rule "${gate.name}" passes over issues with a label or a comment, as ${NAME} did. Labels from the rest of the config count too.`,
    );
    return {
      config: compact({
        signature: step.input('signature') || undefined,
        questions: questions.size > 0 ? Object.fromEntries(questions) : undefined,
        rules: [gate, ...rules],
        model: Object.keys(model).length > 0 ? model : undefined,
      }),
    };
  },
};

/** The tool's lists hold maps of one key each. */
function pairsOf(file: ForeignFile, at: KeyPath = []): [string, KeyPath][] {
  return file
    .entries(at)
    .flatMap((entry) => file.keys(entry).map((key): [string, KeyPath] => [key, [...entry, key]]));
}

function conditionOf(
  file: ForeignFile,
  at: KeyPath,
  expression: string,
  questions: Map<string, string>,
): string {
  return expression.replace(/"(?:[^"\\]|\\.)*"?|[\w$.]+/g, (token) => {
    if (questions.has(token)) return token;
    if (token === 'title_lowercase') return 'lower(title)';
    if (token !== 'body' || questions.size === 0) return token;
    file.note(at, '"body" held the title too, so it became "text", which leaves out a template’s own words.');
    return 'text';
  });
}

function actionsOf(file: ForeignFile, rule: KeyPath): Data {
  const labels: string[] = [];
  const comments: string[] = [];
  const switches: Data = {};
  for (const [action, at] of pairsOf(file, rule)) {
    if (!ACTIONS.includes(action)) file.note(at, `"${action}" is left out: ${NAME} has no such action.`);
    else if (switches.stop) file.note(at, `"${action}" is left out: it comes after "stop".`);
    else if (action === 'label') labels.push(...file.texts(at));
    else if (action === 'comment') comments.push(verbatim(file.text(at).trim()));
    else if (file.value(at)) switches[action] = true;
  }
  if (switches.close)
    file.note(rule, 'The issue is closed as not planned. "close: completed" is the other reason.');
  return compact({ ...adding(labels), comment: comments.join('\n\n') || undefined, ...switches });
}

/** The native filter takes the plain text that a line starts with. */
function filterOf(file: ForeignFile): string[] {
  return file.entries([]).flatMap((at) => {
    const tokens = regexTokens(
      file
        .text(at)
        .replace(/^\^/, '')
        .replace(/\.\*$|(?<!\\)\+$/, ''),
    );
    if (tokens.length > 0 && tokens.every((token) => /^(?:\\\W|[^\\^$.*+?()[{|])$/.test(token)))
      return tokens.map((token) => token.at(-1)).join('');
    file.note(
      at,
      `The filter "${file.text(at)}" is left out: "model.filter" takes plain text, not patterns.`,
    );
    return [];
  });
}

function modelOf(step: Step): Data {
  const [gemini, openai] = [step.has('gemini'), step.has('openai')];
  const key = gemini || !openai ? 'gemini' : 'openai';
  if (gemini || openai) step.note(`Give this secret to the new step as "${key}-api-key".`, key);
  const model = modelInput(step, 'model');
  if (model === undefined) return {};
  return key === 'gemini' ? { fast: model } : { openai: { model } };
}
