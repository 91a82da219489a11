import ICAL from 'ical.js';
import { Script } from 'node:vm';
import { decodeText } from '../files/decode.ts';
import { codeOf } from '../files/fault.ts';
import type { Time } from '../item/item.ts';
import { isTimeZone, momentOf, wallClock } from './zoned-time.ts';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
/** Hours to look ahead, by weekday from Sunday: near a weekend, the next working day is further off. */
const LOOK_AHEAD = [24, 12, 12, 12, 12, 60, 48];
const MAX_RECURRENCES = 100_000;
/** ical.js searches for ever on some rules that no date fits, such as every 30 February. */
const MAX_SECONDS = 5;

/** `why` never quotes the calendar. */
export type Availability = { state: 'available' | 'away' } | { state: 'unknown'; why: string };

export interface CalendarQuery {
  now: Time;
  /** A shorter event is a meeting, not an absence. */
  minAbsence: number;
}

interface Search extends CalendarQuery {
  until: Time;
  /** For all-day events, and times that name no zone. */
  zone: string;
  recurrencesLeft: number;
}

/** Whether a long, busy event is going on or is about to start. */
export function availabilityIn(bytes: Uint8Array, query: CalendarQuery, seconds = MAX_SECONDS): Availability {
  try {
    const read = () => readCalendars(textOf(bytes), query);
    return new Script('read()').runInNewContext({ read }, { timeout: seconds * 1000 }) as Availability;
  } catch (error) {
    // The library's own messages quote the feed.
    const slow = codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    return {
      state: 'unknown',
      why: slow ? `it took over ${seconds} s to read` : 'it is not valid iCalendar',
    };
  }
}

function textOf(bytes: Uint8Array): string {
  let text;
  try {
    text = decodeText(bytes);
  } catch {
    // All that is read of a feed is ASCII, whatever code page its summaries are in.
    text = decodeText(bytes.filter((byte) => byte < 0x80));
  }
  // The format has no letter case in these values, and the library does.
  return text
    .replace(/\n[ \t]/g, '')
    .split('\n')
    .map((line) => (/^rrule:/i.test(line) ? line.toUpperCase() : line).trimEnd())
    .join('\n');
}

function readCalendars(text: string, query: CalendarQuery): Availability {
  const parsed = ICAL.parse(text.trim()) as unknown[];
  const roots = (typeof parsed[0] === 'string' ? [parsed] : parsed) as unknown[][];
  const calendars = roots.map((root) => new ICAL.Component(root)).filter(({ name }) => name === 'vcalendar');
  if (calendars.length === 0) return { state: 'unknown', why: 'it is not valid iCalendar' };
  let why: string | undefined;
  for (const calendar of calendars) {
    const search = searchFor(calendar, query);
    for (const series of seriesOf(calendar)) {
      try {
        if (seriesBlocks(series, search)) return { state: 'away' };
      } catch {
        // One bad event must not hide a holiday further down.
        why = 'one of its events is not valid';
      }
    }
    if (search.recurrencesLeft < 0) why = `its events recur over ${MAX_RECURRENCES} times`;
  }
  return why === undefined ? { state: 'available' } : { state: 'unknown', why };
}

function searchFor(calendar: ICAL.Component, query: CalendarQuery): Search {
  const zones = calendar.getAllSubcomponents('vtimezone').map((zone) => zone.getFirstPropertyValue('tzid'));
  const named = [calendar.getFirstPropertyValue('x-wr-timezone'), zones.length === 1 ? zones[0] : null];
  const zone = named.find(isTimeZone) ?? 'UTC';
  const hours = LOOK_AHEAD[new Date(wallClock(query.now, zone)).getUTCDay()] ?? 0;
  return { ...query, zone, until: query.now + hours * HOUR, recurrencesLeft: MAX_RECURRENCES };
}

/** An event together with the changes to single occurrences of it, which share its UID. */
function seriesOf(calendar: ICAL.Component): Iterable<ICAL.Component[]> {
  const series = new Map<unknown, ICAL.Component[]>();
  for (const event of calendar.getAllSubcomponents('vevent')) {
    const key = event.getFirstPropertyValue('uid') ?? event;
    if (!series.get(key)?.push(event)) series.set(key, [event]);
  }
  return series.values();
}

function seriesBlocks(series: ICAL.Component[], search: Search): boolean {
  const moved = series.flatMap((event) => event.getAllProperties('recurrence-id'));
  return series.some((event) => {
    const says = (name: string) => String(event.getFirstPropertyValue(name)).toUpperCase();
    if (says('transp') === 'TRANSPARENT' || says('status') === 'CANCELLED') return false;
    return eventBlocks(event, event.hasProperty('recurrence-id') ? [] : moved, search);
  });
}

function eventBlocks(event: ICAL.Component, moved: ICAL.Property[], search: Search): boolean {
  const { startDate, endDate } = new ICAL.Event(event, { exceptions: [] });
  const zone = zoneOf(event.getFirstProperty('dtstart'), search.zone);
  const endZone = zoneOf(event.getFirstProperty('dtend'), zone);
  // Days keep their count when the clocks change; hours keep their length.
  const length = startDate.isDate
    ? Math.max(DAY, shownBy(endDate) - shownBy(startDate))
    : timeOf(endDate, endZone) - timeOf(startDate, zone);
  if (length < search.minAbsence && !event.hasProperty('rdate')) return false;

  const isLeftOut = leftOut([...event.getAllProperties('exdate'), ...moved], zone);
  const blocks = (start: ICAL.Time, startZone: string, lasts = length) => {
    // No zone is a day from UTC, so most occurrences are ruled out without asking for theirs.
    if (lasts < search.minAbsence || shownBy(start) + lasts + DAY < search.now) return false;
    const from = timeOf(start, startZone);
    const to = start.isDate ? momentOf(shownBy(start) + lasts, startZone) : from + lasts;
    return from <= search.until && to > search.now && !isLeftOut(start, from);
  };

  if (blocks(startDate, zone)) return true;
  for (const property of event.getAllProperties('rdate')) {
    for (const value of property.getValues() as (ICAL.Time | ICAL.Period)[]) {
      const [start, lasts] =
        value instanceof ICAL.Period
          ? [value.start, value.getDuration().toSeconds() * 1000]
          : [value, length];
      if (blocks(start, zoneOf(property, zone), lasts)) return true;
    }
  }
  return event.getAllProperties('rrule').some((property) => {
    const rule = (property.getFirstValue() as ICAL.Recur).clone();
    // The library compares the last date as if an unlisted zone were UTC, so it is compared here.
    const { until } = rule;
    const last = until ? timeOf(until, zone) + (until.isDate ? DAY - 1 : 0) : Infinity;
    if (last + length + DAY < search.now) return false;
    rule.until = null;
    const occurrences = rule.iterator(startDate);
    while (--search.recurrencesLeft >= 0) {
      const start = occurrences.next() as ICAL.Time | null;
      if (!start || shownBy(start) - DAY > Math.min(last, search.until)) break;
      if (blocks(start, zone) && timeOf(start, zone) <= last) return true;
    }
    return false;
  });
}

/** Whether an occurrence was deleted or moved. A bare date stands for every occurrence on that day. */
function leftOut(properties: ICAL.Property[], zone: string): (start: ICAL.Time, from: Time) => boolean {
  const dayOf = (time: ICAL.Time) => Math.floor(shownBy(time) / DAY);
  return (start, from) =>
    properties.some((property) =>
      (property.getValues() as ICAL.Time[]).some((time) =>
        time.isDate || start.isDate
          ? dayOf(time) === dayOf(start)
          : timeOf(time, zoneOf(property, zone)) === from,
      ),
    );
}

/** Many feeds name a zone such as Europe/Berlin without defining it. */
function zoneOf(property: ICAL.Property | null, otherwise: string): string {
  const zone = property?.getParameter('tzid');
  return isTimeZone(zone) ? zone : otherwise;
}

function shownBy({ year, month, day, hour, minute, second }: ICAL.Time): Time {
  return Date.UTC(year, month - 1, day, hour, minute, second);
}

function timeOf(time: ICAL.Time, zone: string): Time {
  const floating = time.isDate || time.zone === ICAL.Timezone.localTimezone;
  return floating ? momentOf(shownBy(time), zone) : time.toUnixTime() * 1000;
}
