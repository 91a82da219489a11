/** An ISO date or time, in UTC unless it names a zone. Undefined for anything else, 30 February included. */
export function parseTime(text: string): number | undefined {
  const [, day, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i.exec(
      text.trim(),
    ) ?? [];
  const time = Date.parse(`${day}T${clock}${zone.toUpperCase().replace('UTC', 'Z')}`);
  return Number.isNaN(time) || !new Date(`${day}T00:00Z`).toISOString().startsWith(`${day}`)
    ? undefined
    : time;
}
