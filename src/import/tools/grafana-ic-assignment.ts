import { isRecord } from '../../files/is-record.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import { compact, labelGate, type Data } from '../native.ts';
import { fileOf, type Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

const NAME = 'ic-assignment';

export const grafanaIcAssignment: Tool = {
  name: `grafana ${NAME}`,
  action: /^grafana\/issue-team-scheduler\/ic-assignment$/i,
  file: {
    input: 'cfg-path',
    path: '.auto-ic-assignment-cfg.yml',
    recognises: ({ teams }) =>
      isRecord(teams) && Object.values(teams).some((team) => isRecord(team) && team.members),
  },
  convert(setup) {
    const file = new ForeignFile(parseYaml(fileOf(setup)));
    file.noteUnknownKeys([], ['teams', 'ignoreLabels', 'unavailabilityLimit'], NAME);
    const teams = file.keys(['teams']).flatMap((name) => {
      const at = ['teams', name];
      file.noteUnknownKeys(at, ['requireLabel', 'members'], NAME);
      const labels = labelsAt(file, [...at, 'requireLabel']);
      const members = file.entries([...at, 'members']).map((member) => memberOf(file, member));
      if (labels.length > 0 && members.length > 0) return [[name, { labels, members }] as const];
      file.note(at, `"${name}" is left out: without both "requireLabel" and "members" it got no issue.`);
      return [];
    });
    if (teams.length === 0)
      file.fault(['teams'], 'No team has both "requireLabel" and "members", so there is nothing to import.');
    file.note(
      ['teams'],
      'The choice among members is no longer random: it weighs their open issues and past work. An issue with any assignee is left alone.',
    );
    const owners = compact({
      // Without the gate, an issue with no team's label would be routed by its text.
      if: labelGate([...new Set(teams.flatMap(([, team]) => team.labels))], []),
      action: setup.steps.map(assigns).includes(true) ? 'assign' : 'suggest',
      'ignore-labels': labelsAt(file, ['ignoreLabels']),
      'min-absence': absenceOf(file),
      teams: Object.fromEntries(teams),
    });
    file.throwIfFaulty();
    return { config: { owners }, notes: file.notes };
  },
};

/** A Go duration, such as 1h30m, in hours. */
function absenceOf(file: ForeignFile): string | undefined {
  const written = file.optionalText(['unavailabilityLimit']);
  if (written === undefined) return undefined;
  const parts = /^(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?$/.exec(written)?.slice(1);
  const hours = parts?.reduce((sum, part, index) => sum + Number(part ?? 0) / 60 ** index, 0) ?? NaN;
  if (Number.isNaN(hours))
    file.fault(
      ['unavailabilityLimit'],
      `"unavailabilityLimit" is "${written}". Write a duration such as 6h or 90m.`,
    );
  return `${Number(hours.toFixed(3))}h`;
}

function assigns(step: Step): boolean {
  step.has('gcal-service-acount-key');
  if (step.isAssumed || step.flag('dry-run') === false) return true;
  step.note(
    'This was a dry run, which is the default. It became "action: suggest"; "assign" assigns.',
    'dry-run',
  );
  return false;
}

/** The tool's own example has one text with commas in place of a list. */
function labelsAt(file: ForeignFile, at: KeyPath): string[] {
  const value = file.value(at);
  return typeof value === 'string' ? value.split(',').flatMap((label) => label.trim() || []) : file.texts(at);
}

function memberOf(file: ForeignFile, at: KeyPath): string | Data {
  file.noteUnknownKeys(at, ['name', 'ical-url', 'googleCalendar', 'output'], NAME);
  const login = file.text([...at, 'name']);
  const variable = `${login.toUpperCase().replace(/\W/g, '_').replace(/^\d/, '_$&')}_CALENDAR`;
  const key = ['googleCalendar', 'ical-url'].find((name) => file.value([...at, name]));
  if (key) {
    // The address lets anyone read the calendar, so it is not copied.
    const address = key === 'ical-url' ? 'this address' : 'this calendar’s secret iCal address';
    file.note(
      [...at, key],
      `Put ${address} in a secret, and give it to the new step as the variable ${variable}.`,
    );
  }
  const output = file.optionalText([...at, 'output']);
  return key || output ? compact({ login, calendar: key && variable, output }) : login;
}
