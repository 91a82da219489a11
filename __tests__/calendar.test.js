import * as fc from 'fast-check';
import { availabilityIn } from '../src/owners/calendar.ts';
import { calendar, event } from './support/calendar.js';
import { fuzzOptions } from './support/fuzz.js';

const MONDAY = '2026-12-21T10:00:00Z';
const FRIDAY = '2026-12-18T15:00:00Z';
const read = (text, now = MONDAY, seconds = undefined) =>
  availabilityIn(Buffer.from(text), { now: Date.parse(now), minAbsence: 6 * 3_600_000 }, seconds);

const day = (date, ...rest) => event(`DTSTART;VALUE=DATE:${date}`, ...rest);
const mondays = (...rest) => day('20260105', 'UID:1', 'RRULE:FREQ=WEEKLY;BYDAY=MO', ...rest);
const shift = (zone, start, ...rest) => event(`DTSTART;TZID=${zone}:${start}`, 'DURATION:PT8H', ...rest);
const EASTERN = [
  'BEGIN:VTIMEZONE',
  'TZID:Eastern Standard Time',
  'BEGIN:STANDARD',
  'DTSTART:16010101T020000',
  'TZOFFSETFROM:-0500',
  'TZOFFSETTO:-0500',
  'END:STANDARD',
  'END:VTIMEZONE',
];

test.each(
  [
    ['nothing', [], 'available'],
    ['a day off', [day('20261221')], 'away'],
    ['a holiday that ended last night', [day('20261214', 'DTEND;VALUE=DATE:20261221')], 'available'],
    ['a long holiday', [day('20261001', 'DTEND;VALUE=DATE:20270101')], 'away'],
    ['a meeting', [event('DTSTART:20261221T090000Z', 'DTEND:20261221T145900Z')], 'available'],
    ['six hours', [event('DTSTART:20261221T090000Z', 'DTEND:20261221T150000Z')], 'away'],
    ['a day shown as free', [day('20261221', 'TRANSP:TRANSPARENT')], 'available'],
    ['a cancelled day', [day('20261221', 'STATUS:CANCELLED')], 'available'],
    ['tomorrow, 14 hours off', [day('20261222')], 'available'],
    ['tomorrow in Tokyo, 5 hours off', ['X-WR-TIMEZONE:Asia/Tokyo', day('20261222')], 'away'],
    ['Monday, seen on Friday', [day('20261221')], 'away', FRIDAY],
    ['Tuesday, seen on Friday', [day('20261222')], 'available', FRIDAY],
    [
      'Monday, seen when it is Friday in Auckland',
      ['X-WR-TIMEZONE:Pacific/Auckland', day('20261221')],
      'away',
      '2026-12-17T23:30:00Z',
    ],
    ['every Monday', [mondays()], 'away'],
    ['every Monday but this', [mondays('EXDATE;VALUE=DATE:20260106,20260107,20261221')], 'available'],
    [
      'a Monday that was moved',
      [mondays(), day('20261223', 'UID:1', 'RECURRENCE-ID;VALUE=DATE:20261221')],
      'available',
    ],
    [
      'a day that was moved here',
      [
        day('20261230', 'UID:2', 'RRULE:FREQ=WEEKLY'),
        day('20261221', 'UID:2', 'RECURRENCE-ID;VALUE=DATE:20270106'),
      ],
      'away',
    ],
    ['a series that has run out', [day('20260105', 'RRULE:FREQ=WEEKLY;COUNT=50')], 'available'],
    ['the last of a series', [day('20260105', 'RRULE:FREQ=WEEKLY;UNTIL=20261221')], 'away'],
    ['an added date', [day('20260105', 'RDATE;VALUE=DATE:20261221')], 'away'],
    [
      'an added period',
      [event('DTSTART:20260105T090000Z', 'RDATE;VALUE=PERIOD:20261221T080000Z/PT9H')],
      'away',
    ],
    ['a zone that the feed defines', [...EASTERN, shift('Eastern Standard Time', '20261220T220000')], 'away'],
    ['a zone that it only names', [shift('Asia/Tokyo', '20261221T090000')], 'available'],
    [
      'a series begun in summer time',
      [shift('Europe/Berlin', '20260706T033000', 'RRULE:FREQ=WEEKLY')],
      'away',
    ],
    [
      'a last date given in UTC',
      [shift('Asia/Tokyo', '20261207T150000', 'RRULE:FREQ=WEEKLY;UNTIL=20261221T060000Z')],
      'away',
    ],
    [
      'an exception given in UTC',
      [shift('Asia/Tokyo', '20261207T150000', 'RRULE:FREQ=WEEKLY', 'EXDATE:20261221T060000Z')],
      'available',
    ],
    ['a day off after a broken event', [event('DTSTART:soon'), day('20261221')], 'away'],
  ].map(([name, parts, state, now = MONDAY]) => [name, parts, state, now]),
)('%s', (_, parts, state, now) => {
  expect(read(calendar(...parts), now)).toEqual({ state });
});

test.each(['utf16le', 'latin1'])('a feed in %s is read', (encoding) => {
  expect(read(Buffer.from(calendar(day('20261221', 'SUMMARY:Congé')), encoding)).state).toBe('away');
});

test.each([
  ['a sign-in page', '<html>Private words</html>', 'it is not valid iCalendar'],
  ['an empty file', '', 'it is not valid iCalendar'],
  ['a cut file', calendar(day('20261221')).slice(0, -20), 'it is not valid iCalendar'],
  ['a broken event', calendar(event('DTSTART:Private words')), 'one of its events is not valid'],
])('%s is unknown, and is not quoted', (_, text, why) => {
  expect(read(text)).toEqual({ state: 'unknown', why });
});

test.each(['FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30', 'FREQ=SECONDLY'])(
  'the endless rule %s is given up',
  (rule) => {
    const text = calendar(event('DTSTART:20200101T000000Z', 'DURATION:PT8H', `RRULE:${rule}`));
    expect(read(text, MONDAY, 0.2).state).toBe('unknown');
  },
);

test('a damaged feed never throws, nor shows its text', () => {
  const whole = calendar(
    ...EASTERN,
    mondays('SUMMARY:Private'),
    shift('Eastern Standard Time', '20261220T220000'),
  );
  fc.assert(
    fc.property(fc.nat(whole.length), fc.nat(12), fc.string(), (at, cut, noise) => {
      const result = read(whole.slice(0, at) + noise + whole.slice(at + cut), MONDAY, 0.2);
      expect(JSON.stringify(result)).toMatch(
        /^\{"state":"(away|available|unknown","why":"(it|one of its) [a-zC\d. ]+)"\}$/,
      );
    }),
    fuzzOptions(150),
  );
});
