import { posix } from 'node:path';
import type { TextFile } from '../../files/file-tree.ts';
import { isRecord } from '../../files/is-record.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { parseMarkdownTemplate } from '../../forms/markdown-template.ts';
import { ISSUE_TEMPLATE_FOLDER } from '../../forms/template-paths.ts';
import type { Template } from '../../forms/template.ts';
import { sameName } from '../../text/names.ts';
import { ForeignFile } from '../foreign-file.ts';
import { adding, allOf, anyOf, compact, labelGate, quoted, verbatim, type Data } from '../native.ts';
import type { Tool } from '../tool.ts';

const NAME = 'issuer';
const SETTINGS = ['messages', 'react', 'essentialLabels'];
const HOUR = 3600;

/** A map that may hold settings: the `issuer` of a template, or the file of defaults. */
interface Place {
  file: ForeignFile;
  at: KeyPath;
}

interface Linted extends Place {
  template: Template;
}

export const issuer: Tool = {
  name: NAME,
  action: /^KOLANICH(-GHActions)?\/issuer$/i,
  file: {
    path: '.github/issuer.yml',
    optional: true,
    recognises: (data) => SETTINGS.some((key) => isRecord(data[key])),
  },
  ownsTemplate: (file) => frontMatterOf(file) !== undefined,
  async convert({ file, steps: [step] }, { files, given }) {
    const candidates = [...(await files.readFolder(ISSUE_TEMPLATE_FOLDER)), ...given];
    const linted = [...new Map(candidates.map((one) => [posix.basename(one.path), one])).values()].flatMap(
      lintedOf,
    );
    if (linted.length === 0)
      throw step.error(
        `${NAME} checks Markdown templates whose front matter has "issuer:", and ${ISSUE_TEMPLATE_FOLDER} has none. Give them to the command too.`,
      );
    const defaults = file ? [{ file: read(file), at: [] }] : [];
    const places = [...linted, ...defaults];
    for (const place of places) noteWhatIsLeftOut(place);

    const checkboxes = Object.fromEntries(linted.flatMap(boundsOf));
    const fields = Object.fromEntries(linted.flatMap((one) => labelsOf(one, defaults)));
    const gate = anyOf(
      linted.flatMap(({ template }) => [
        `form == ${quoted(template.file)}`,
        template.labels.length > 0 && labelGate(template.labels.slice(0, 1), []),
      ]),
    );
    const invalid = setting(places, 'essentialLabels', 'invalid') ?? 'invalid';
    const valid = setting(places, 'essentialLabels', 'valid') ?? 'valid';
    const checks = compact({
      if: gate,
      template: 'required',
      optional: [...new Set(linted.flatMap(optionalOf))],
      checkboxes: Object.keys(checkboxes).length > 0 ? checkboxes : undefined,
      comment: commentOf(places),
      label: invalid,
      'close-after': deadlineOf(places),
    });
    const rule = {
      name: valid,
      for: 'issues',
      if: allOf([gate, labelGate([], [invalid])]),
      ...adding([valid]),
      sync: true,
    };
    step.note(
      'Issues by maintainers and bots are not checked, a box that the template lacks is no fault, and a section whose text says that it is optional may stay empty.',
    );
    for (const place of places) place.file.throwIfFaulty();
    return {
      config: compact({ fields: Object.keys(fields).length > 0 ? fields : undefined, checks, rules: [rule] }),
      notes: places.flatMap((place) => place.file.notes),
    };
  },
};

/** The tool takes tabs for indentation. */
function read({ path, text }: TextFile): ForeignFile {
  return new ForeignFile(parseYaml({ path, text: text.replaceAll('\t', '  ') }));
}

function frontMatterOf({ path, text }: TextFile): string | undefined {
  const matter = text.slice(0, Math.max(0, text.indexOf('\n---')));
  return /\.md$/i.test(path) && matter.startsWith('---') && /^issuer:/m.test(matter) ? matter : undefined;
}

function lintedOf(source: TextFile): Linted[] {
  const matter = frontMatterOf(source);
  if (matter === undefined) return [];
  const template = parseMarkdownTemplate({ ...source, text: source.text.replaceAll('\t', '  ') }, 'issues');
  return [{ file: read({ path: source.path, text: matter }), at: ['issuer'], template }];
}

/** The first place that has it decides: there is one `checks` for all templates. */
function setting(places: Place[], ...keys: string[]): string | undefined {
  const [first, ...others] = places.filter(({ file, at }) => file.has([...at, ...keys]));
  const value = first?.file.text([...first.at, ...keys]);
  for (const { file, at } of others)
    if (file.text([...at, ...keys]) !== value)
      file.note(
        [...at, ...keys],
        `"${keys.join('.')}" is left out: the one in ${first?.file.yaml.path} holds for every template.`,
      );
  return value;
}

function sectionsOf({ file, at }: Place, kind = 'cbxSections'): Place[] {
  return file.keys([...at, kind]).map((heading) => ({ file, at: [...at, kind, heading] }));
}

function boundsOf(linted: Linted): [string, Data][] {
  return sectionsOf(linted).flatMap(({ file, at }): [string, Data][] => {
    const field = linted.template.fields.find(({ label }) => sameName(label, String(at.at(-1))));
    if (field?.kind !== 'checkboxes') {
      file.note(at, `"${at.at(-1)}" is left out: the template has no boxes under such a heading.`);
      return [];
    }
    const bounds = compact({ min: file.count([...at, 'min']) || undefined, max: file.count([...at, 'max']) });
    return Object.keys(bounds).length > 0 ? [[field.key, bounds]] : [];
  });
}

function optionalOf(linted: Linted): string[] {
  return sectionsOf(linted, 'restSections').flatMap(({ file, at }) => {
    if (file.value([...at, 'mustRemoveTemplate']) !== false) return [];
    file.note(at, `"${at.at(-1)}" may keep its sample text, and now may also be left out.`);
    return String(at.at(-1));
  });
}

/** A ticked box gives the label of its name, which is its text before " - ". */
function labelsOf(linted: Linted, defaults: Place[]): [string, Data][] {
  return sectionsOf(linted).flatMap((section): [string, Data][] => {
    const field = linted.template.fields.find(({ label }) => sameName(label, String(section.at.at(-1))));
    const wanted = [section, linted, ...defaults]
      .flatMap(({ file, at }) => ['assignLabels', 'assign'].map((key) => file.value([...at, 'react', key])))
      .find((value) => typeof value === 'boolean');
    if (field?.kind !== 'checkboxes' || wanted === false) return [];
    const labels = field.options.map((option) => [
      option,
      verbatim(option.split(' - ')[0]?.trim() ?? option),
    ]);
    return [[field.key, Object.fromEntries(labels)]];
  });
}

function commentOf(places: Place[]): string | undefined {
  const greeting = setting(places, 'messages', 'greeting');
  if (greeting === undefined) return undefined;
  const words = verbatim(greeting.trim()).replace(/`?\{count\}`? ?/g, '');
  return `${words.replace(/@?\{userName\}/g, '@{{ author }}')}\n\n{{ problems }}`;
}

function deadlineOf(places: Place[]): string | undefined {
  const all = [...places.flatMap((place) => sectionsOf(place)), ...places];
  const written = setting(all, 'react', 'close');
  const holder = all.find(({ file, at }) => file.has([...at, 'react', 'close']));
  if (written === undefined || !holder) return undefined;
  const at = [...holder.at, 'react', 'close'];
  const hours = Math.max(1, Math.ceil((holder.file.count(at) ?? 0) / HOUR));
  holder.file.note(
    at,
    'The deadline, in whole hours, now runs for any fault, not only for boxes. A later fix reopens the issue.',
  );
  return hours % 24 === 0 ? `${hours / 24}d` : `${hours}h`;
}

function noteWhatIsLeftOut(place: Place): void {
  const { file, at } = place;
  const noteIfThere = (keys: string[], message: string) => {
    if (file.has([...at, ...keys])) file.note([...at, ...keys], message);
  };
  file.noteUnknownKeys(at, [...SETTINGS, 'cbxSections', 'restSections'], NAME);
  for (const key of ['issuesStillPresent', 'issuesFixed'])
    noteIfThere(['messages', key], `"${key}" is left out: one comment is edited as the author fixes things.`);
  if (String(file.value([...at, 'messages', 'greeting'])).includes('{count}'))
    noteIfThere(
      ['messages', 'greeting'],
      '{count} is left out of the greeting. The list of faults follows it.',
    );
  noteIfThere(
    ['essentialLabels', 'delayedAction'],
    '"delayedAction" is left out: the deadline needs no label.',
  );
  for (const holder of [place, ...sectionsOf(place), ...sectionsOf(place, 'restSections')])
    for (const key of file.keys([...holder.at, 'react']))
      if (!['close', 'assignLabels', 'assign'].includes(key))
        file.note(
          [...holder.at, 'react', key],
          `"${key}" is left out: an issue is only commented on, labelled and closed.`,
        );
}
