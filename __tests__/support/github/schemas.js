// GitHub's published schemas, cut down to what the server models. Cutting takes seconds, so it is kept in .build/.
import { buildClientSchema } from 'graphql';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('../../..', import.meta.url));
const readPackageFile = (path) => readFileSync(join(root, 'node_modules/@octokit', path), 'utf8');

const GRAPHQL_TYPES =
  `Query Repository Organization Team TeamMemberConnection User UserConnection Bot Mannequin
  Actor Comment PageInfo Issue IssueConnection PullRequest PullRequestConnection IssueOrPullRequest IssueType
  Label LabelConnection ReactionConnection IssueComment IssueCommentConnection UserContentEdit
  UserContentEditConnection Assignee RequestedReviewer ReviewRequest ReviewRequestConnection
  PullRequestChangedFile PullRequestChangedFileConnection IssueTimelineItems IssueTimelineItemsConnection
  PullRequestTimelineItems PullRequestTimelineItemsConnection LabeledEvent UnlabeledEvent RenamedTitleEvent
  AssignedEvent UnassignedEvent ClosedEvent ReopenedEvent LockedEvent UnlockedEvent IssueTypeAddedEvent
  IssueTypeChangedEvent IssueTypeRemovedEvent PullRequestReview PullRequestCommit HeadRefForcePushedEvent
  ReviewRequestedEvent ReviewRequestRemovedEvent ConvertToDraftEvent ReadyForReviewEvent GitObject GitActor
  CommentDeletedEvent Commit CommitHistoryConnection Blame BlameRange Tree TreeEntry Blob`.split(/\s+/);

const loaded = new Map();

function cached(name, inputs, make, load) {
  const key = `${name} ${inputs}`;
  if (loaded.has(key)) return loaded.get(key);
  const sources = ['openapi/package.json', 'graphql-schema/package.json'].map(readPackageFile);
  const own = readFileSync(fileURLToPath(import.meta.url), 'utf8');
  const hash = createHash('sha1')
    .update([key, own, ...sources].join())
    .digest('hex')
    .slice(0, 12);
  const file = join(root, '.build/github-schemas', `${hash}-${name}`);
  if (!existsSync(file)) {
    mkdirSync(join(file, '..'), { recursive: true });
    // Several test workers may get here at once.
    writeFileSync(`${file}.${process.pid}`, make());
    renameSync(`${file}.${process.pid}`, file);
  }
  return loaded.set(key, load(file)).get(key);
}

/** A part of the real schema, so a query that passes it passes GitHub's. An old server has no issue types or originals. */
export function graphqlSchema(isOld) {
  const names = GRAPHQL_TYPES.filter((name) => !isOld || !name.startsWith('IssueType'));
  return cached(
    'graphql.json',
    names,
    () => cutGraphql(new Set(names), isOld ? ['duplicateOf'] : []),
    (file) => buildClientSchema(JSON.parse(readFileSync(file, 'utf8')), { assumeValid: true }),
  );
}

function cutGraphql(names, lackedFields) {
  const whole = JSON.parse(readPackageFile('graphql-schema/schema.json'));
  const types = new Map((whole.data ?? whole).__schema.types.map((type) => [type.name, type]));
  const named = (type) => (type.ofType ? named(type.ofType) : type);
  const isKept = (type) => names.has(type.name) || ['SCALAR', 'ENUM'].includes(type.kind);
  const kept = new Map();
  function keep({ name }) {
    if (kept.has(name)) return;
    const type = types.get(name);
    const fields = type.fields?.filter(
      (field) => isKept(named(field.type)) && !lackedFields.includes(field.name),
    );
    const [interfaces, possibleTypes] = [type.interfaces, type.possibleTypes].map((list) =>
      list?.filter(isKept),
    );
    kept.set(name, { ...type, fields, interfaces, possibleTypes });
    for (const member of [...(fields ?? []), ...(type.inputFields ?? [])])
      for (const each of [member, ...(member.args ?? [])]) keep(named(each.type));
  }
  for (const name of names) keep({ name });
  const schema = { queryType: { name: 'Query', kind: 'OBJECT' }, types: [...kept.values()], directives: [] };
  return JSON.stringify({ __schema: schema }, (key, value) => (key === 'description' ? undefined : value));
}

/**
 * For each "METHOD /path": the validators of its query, its body and each reply, by `${operation} ${part}`,
 * and the schemas themselves.
 */
export function restContract(operations) {
  return cached('rest.cjs', operations, () => compileRest(operations), require);
}

function compileRest(operations) {
  const api = JSON.parse(readPackageFile('openapi/generated/api.github.com.json'));
  const follow = (node) =>
    node?.$ref
      ?.split('/')
      .slice(1)
      .reduce((at, key) => at[key], api) ?? node;
  const schemas = {};
  const convert = (schema) =>
    toJsonSchema(schema, (name) => {
      if (name in schemas) return;
      schemas[name] = {};
      schemas[name] = convert(api.components.schemas[name]);
    });
  const parts = {};
  for (const operation of operations) {
    const [method, path] = operation.split(' ');
    const { parameters = [], requestBody, responses } = api.paths[path][method.toLowerCase()];
    const query = parameters.map(follow).filter((parameter) => parameter.in === 'query');
    const jsonOf = (holder) => follow(holder)?.content?.['application/json']?.schema;
    const found = {
      query: {
        type: 'object',
        properties: Object.fromEntries(query.map(({ name, schema }) => [name, schema])),
        required: query.filter(({ required }) => required).map(({ name }) => name),
      },
      body: jsonOf(requestBody),
      ...Object.fromEntries(
        Object.entries(responses).map(([status, reply]) => [status, jsonOf(reply) ?? {}]),
      ),
    };
    for (const [part, schema] of Object.entries(found)) {
      if (!schema) continue;
      const id = `part${Object.keys(parts).length}`;
      parts[`${operation} ${part}`] = id;
      schemas[id] = convert(schema);
    }
  }
  const Ajv = require('ajv').default;
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    inlineRefs: false,
    code: { source: true, optimize: false },
  });
  for (const [id, schema] of Object.entries(schemas)) ajv.addSchema(schema, id);
  const validators = require('ajv/dist/standalone').default(
    ajv,
    Object.fromEntries(Object.values(parts).map((id) => [id, id])),
  );
  return `${validators}\nexports.parts = ${JSON.stringify(parts)};\nexports.schemas = ${JSON.stringify(schemas)};`;
}

/** Stricter than OpenAPI in one way: a property that the schema does not name is an error. */
function toJsonSchema(schema, onReference, isOpen = false) {
  const convert = (each) => toJsonSchema(each, onReference);
  if (schema.$ref) {
    const name = schema.$ref.split('/').at(-1);
    onReference(name);
    return { $ref: name };
  }
  const { type, required, properties, items, minItems, maxItems, maxLength, allOf, nullable } = schema;
  const choices = schema.oneOf ?? schema.anyOf;
  const converted = { type, required, enum: schema.enum, minItems, maxItems, maxLength };
  if (properties) {
    converted.properties = Object.fromEntries(
      Object.entries(properties).map(([key, each]) => [key, convert(each)]),
    );
    converted.additionalProperties = isOpen || Boolean(schema.additionalProperties);
  }
  if (items) converted.items = convert(items);
  if (choices) converted.anyOf = choices.map(convert);
  if (allOf) converted.allOf = allOf.map((each) => toJsonSchema(each, onReference, true));
  return JSON.parse(JSON.stringify(nullable ? { anyOf: [{ type: 'null' }, converted] } : converted));
}
