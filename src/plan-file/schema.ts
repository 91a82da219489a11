import { Type, type TProperties } from '@sinclair/typebox';
import { PLAN_VERSION } from '../plan/plan.ts';

const name = Type.String({ minLength: 1 });
const id = Type.Integer({ minimum: 1 });
const reasons = ['completed', 'not-planned', 'duplicate'];

const kind = (kinds: string[], keys: TProperties = {}) =>
  Type.Object({
    kind: Type.Unsafe({ enum: kinds }),
    ...keys,
    because: Type.String(),
    applied: Type.Optional(name),
  });

const operation = Type.Unsafe({
  type: 'object',
  required: ['kind'],
  discriminator: { propertyName: 'kind' },
  oneOf: [
    kind(['add-label', 'remove-label'], { label: name }),
    kind(['comment'], { body: name, id: Type.Optional(id) }),
    kind(['edit-comment'], { id, body: name, previous: Type.String() }),
    kind(['title'], { title: name, previous: Type.String() }),
    kind(['type'], { type: name, previous: Type.Union([name, Type.Null()]) }),
    kind(['assign'], { login: name }),
    kind(['request-review'], { reviewer: name }),
    kind(['close'], { reason: Type.Unsafe({ enum: reasons }), original: Type.Optional(id) }),
    kind(['reopen'], { previous: Type.Unsafe({ enum: [...reasons, null] }) }),
    kind(['lock']),
  ],
});

/** What `apply` and `undo` rely on. A plan holds more, which they carry over unread. */
export const planSchema = Type.Object({
  version: Type.Literal(PLAN_VERSION),
  repository: Type.Union([name, Type.Null()]),
  items: Type.Array(
    Type.Object({
      number: id,
      title: Type.String({ default: '' }),
      status: Type.Unsafe({ enum: ['planned', 'applied', 'skipped', 'deferred', 'failed'] }),
      note: Type.Optional(Type.String()),
      summary: Type.Optional(Type.String()),
      fingerprint: Type.String(),
      form: Type.Object(
        { template: Type.Union([name, Type.Null()]) },
        { default: { template: null, fields: {} } },
      ),
      answers: Type.Unsafe({ type: 'object', additionalProperties: Type.Object({}), default: {} }),
      operations: Type.Array(operation),
      held: Type.Array(Type.Unsafe({ allOf: [operation, Type.Object({ why: Type.String() })] }), {
        default: [],
      }),
    }),
  ),
  labels: Type.Optional(
    Type.Array(Type.Object({ name, color: Type.Optional(name), description: Type.Optional(Type.String()) })),
  ),
});
