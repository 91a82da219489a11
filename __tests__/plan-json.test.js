import * as fc from 'fast-check';
import { asJson, planAsJson } from '../src/report/json.ts';
import { fuzzOptions } from './support/fuzz.js';

test('a plan written in pieces is the same text as in one', () => {
  const item = fc.record({
    title: fc.constantFrom('##[', '\n  "items": []', '\n  ]'),
    items: fc.jsonValue({ maxDepth: 2 }),
  });
  const items = fc.array(item, { maxLength: 120, size: 'max' });
  fc.assert(
    fc.property(
      items,
      fc.record({ clusters: fc.constant([[1, 2]]) }, { requiredKeys: [] }),
      (items, rest) => {
        const plan = { version: 1, repository: 'o/r', items, ...rest };
        expect([...planAsJson(plan)].join('')).toBe(asJson(plan));
      },
    ),
    { ...fuzzOptions(40), examples: [[[], {}]] },
  );
});
