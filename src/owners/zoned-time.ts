import type { Time } from '../item/item.ts';

const formats = new Map<string, Intl.DateTimeFormat | null>();

function formatFor(zone: string): Intl.DateTimeFormat | null {
  if (!formats.has(zone)) {
    try {
      formats.set(zone, new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' }));
    } catch {
      formats.set(zone, null);
    }
  }
  return formats.get(zone) ?? null;
}

/** Whether a name such as `Europe/Berlin` is in the time zone database. */
export function isTimeZone(zone: unknown): zone is string {
  return typeof zone === 'string' && formatFor(zone) !== null;
}

/** What a zone's clocks show at a moment, written as if it were UTC. */
export function wallClock(time: Time, zone: string): Time {
  const [, sign, hours, minutes] = /GMT([+-])(\d\d):(\d\d)/.exec(formatFor(zone)?.format(time) ?? '') ?? [];
  return sign === undefined
    ? time
    : time + Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** The moment at which a zone's clocks show a time. The second step settles a change of offset in between. */
export function momentOf(shown: Time, zone: string): Time {
  const guess = shown - (wallClock(shown, zone) - shown);
  return shown - (wallClock(guess, zone) - guess);
}
