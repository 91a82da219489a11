import generated from '#plan-validator';
import { decodeBytes, normalizeText } from '../files/decode.ts';
import { codeOf, InputError, messageOf } from '../files/fault.ts';
import { readBytes } from '../files/read-bytes.ts';
import { isRecord } from '../files/is-record.ts';
import { PLAN_VERSION, type Plan } from '../plan/plan.ts';

const MAX_FAULTS = 20;
const MAX_PLAN_BYTES = 2 ** 28;

/** A plan as a run left it, or as a reviewer has edited it. */
export function readPlan(file: string): Plan {
  const data = readJson(file);
  if (!isRecord(data) || !('items' in data))
    throw new InputError({
      file,
      message: 'This is not a plan. Give a plan.json, or what "triage run --json" printed.',
    });
  if (typeof data.version === 'number' && data.version > PLAN_VERSION)
    throw new InputError({
      file,
      message: `The plan is of version ${data.version}. Update triage to read it.`,
    });
  if (!generated.validate(data)) {
    const describe = (path: string, problem = '') =>
      `${path || 'The plan'} ${problem.replace(/^value of tag .*/, 'has a "kind" that is not an operation')}. Mend it, or make the plan again.`;
    throw new InputError(
      (generated.validate.errors ?? [])
        .slice(0, MAX_FAULTS)
        .map(({ instancePath, message }) => ({ file, message: describe(instancePath, message) })),
    );
  }
  const plan = data as unknown as Plan;
  const seen = new Set<number>();
  const twice = plan.items.find(({ number }) => seen.size === seen.add(number).size);
  if (twice)
    throw new InputError({ file, message: `#${twice.number} is in the plan twice. Keep one entry.` });
  return plan;
}

function readJson(file: string): unknown {
  let text = '';
  try {
    const bytes = readBytes(file, MAX_PLAN_BYTES);
    if (!bytes)
      throw new InputError({ file, message: 'The plan is over the limit of 256 MiB. Make it in shards.' });
    text = decodeBytes(bytes, file);
    return JSON.parse(text, (_, value: unknown) =>
      typeof value === 'string' ? normalizeText(value) : value,
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError)
      throw new InputError({ file, message: 'The plan is nested too deep. Make it again.' });
    if (codeOf(error))
      throw new InputError({
        file,
        message: codeOf(error) === 'ENOENT' ? 'There is no such plan. Check the path.' : messageOf(error),
      });
    const position = positionOf(messageOf(error), text);
    const line = position === undefined ? undefined : text.slice(0, position).split('\n').length;
    throw new InputError({
      file,
      line,
      message: `The plan is not valid JSON: ${messageOf(error)}. Check the commas and brackets.`,
    });
  }
}

/** V8 gives either a position, or the fault with ten characters on each side. */
function positionOf(message: string, text: string): number | undefined {
  const [, cut, excerpt] =
    /^Unexpected token .*?, (\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message) ?? [];
  if (excerpt !== undefined) return Math.max(0, text.indexOf(excerpt)) + (cut ? 10 : 0);
  const position = /position (\d+)/.exec(message)?.[1];
  return position === undefined ? undefined : Number(position);
}
