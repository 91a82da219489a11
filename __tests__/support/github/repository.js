import { createHash } from 'node:crypto';
import { iso, timeOf } from './clock.js';

export const same = (left, right) => left?.toLowerCase() === right?.toLowerCase();
export const isBot = (login) => Boolean(login?.endsWith('[bot]'));
export const sha = (text) => createHash('sha1').update(text).digest('hex');
export const commentsOf = (item) => item.events.filter(({ event }) => event === 'commented');

/** A refusal as GitHub would give it. */
export class Refusal extends Error {
  constructor(status, message, errors) {
    super(message);
    Object.assign(this, { status, errors });
  }
}

export const invalid = (resource, field, code = 'invalid') =>
  new Refusal(422, 'Validation Failed', [{ resource, field, code }]);

export function may({ permissions }, scope, level = 'read') {
  return permissions[scope] === 'write' || permissions[scope] === level;
}

export const scopeOf = (item) => (item.pull ? 'pull-requests' : 'issues');

const loginIn = (user) => (typeof user === 'object' && user !== null ? user.login : user);
const nameIn = (thing) => thing?.name ?? thing;

/**
 * One repository's state. Beside what github-server.js shows, a seed may have
 *   types: ['Bug']                                 the organisation's issue types
 *   commits: [{ author, title, at }]               newest first
 *   blame: { path: [{ from, to, author, at }] }
 *   formerNames: ['o/old']
 * and, for all repositories, teams: { 'org/team': ['ann'] }, which take the permission `members: read`.
 */
export class Repository {
  items = new Map();
  labels = new Map();
  refs = new Map();
  lastNumber = 0;
  // Past 32 bits, as GitHub's are.
  lastId = 4_000_000_000;

  constructor(name, seed, clock) {
    const { types = ['Bug', 'Feature', 'Task'], commits = [], blame = {}, formerNames = [] } = seed;
    Object.assign(this, { name, clock, types, commits, blame, formerNames, people: seed.people });
    this.defaultBranch = seed.defaultBranch ?? 'main';
    for (const label of seed.labels ?? []) this.label(label);
    this.setFiles(seed.files ?? {});
    for (const [ref, files] of Object.entries(seed.refs ?? {})) this.setFiles(files, ref);
    for (const record of seed.issues ?? []) this.add(record);
  }

  answersTo(name) {
    return [this.name, ...this.formerNames].some((each) => same(each, name));
  }

  /** Adds or replaces files; null deletes one. */
  setFiles(files, ref = this.defaultBranch) {
    const tree = this.refs.get(ref) ?? new Map();
    for (const [path, content] of Object.entries(files)) {
      if (content === null) tree.delete(path);
      else if (typeof content.link === 'string')
        tree.set(path, { bytes: Buffer.from(content.link), isLink: true });
      else tree.set(path, { bytes: Buffer.from(content), isLink: false });
    }
    this.refs.set(ref, tree);
  }

  filesAt(ref = 'HEAD') {
    return this.refs.get(ref === 'HEAD' ? this.defaultBranch : ref.replace(/^refs\/heads\//, ''));
  }

  /** The label of that name, created if there is none. */
  label(wanted) {
    const {
      name,
      color = 'ededed',
      description = null,
    } = wanted.name === undefined ? { name: wanted } : wanted;
    if (!this.labels.has(name.toLowerCase()))
      this.labels.set(name.toLowerCase(), { name, color, description });
    return this.labels.get(name.toLowerCase());
  }

  roleOf(login) {
    return Object.entries(this.people ?? {}).find(([each]) => same(each, login))?.[1] ?? 'read';
  }

  canBeAssigned(login) {
    return !isBot(login) && (!this.people || !['read', 'none'].includes(this.roleOf(login)));
  }

  canPush(login) {
    return !this.people || ['write', 'maintain', 'admin'].includes(this.roleOf(login));
  }

  present() {
    return [...this.items.values()].filter(({ gone }) => !gone);
  }

  item(number) {
    const item = this.items.get(number);
    if (!item) throw new Error(`${this.name} has no #${number}.`);
    return item;
  }

  /** Takes a record as a snapshot has it. A user may be just a login, and `comments` a list. */
  add(record) {
    const number = record.number ?? this.lastNumber + 1;
    const createdAt = timeOf(record.created_at ?? this.clock.now);
    const user = record.user === undefined ? 'reporter' : loginIn(record.user);
    const closed = record.state === 'closed' || Boolean(record.merged);
    const closedAt = closed ? timeOf(record.closed_at ?? createdAt) : null;
    const comments = Array.isArray(record.comments) ? record.comments : [];
    const events = [...(record.timeline ?? []), ...comments.map((each) => ({ event: 'commented', ...each }))]
      .map((event) => this.seededEvent(event, createdAt))
      .sort((left, right) => left.at - right.at);
    const item = {
      number,
      id: ++this.lastId,
      title: record.title ?? `Item ${number}`,
      body: record.body ?? '',
      user,
      association: record.author_association ?? (this.roleOf(user) === 'read' ? 'NONE' : 'COLLABORATOR'),
      state: closed ? 'closed' : 'open',
      stateReason: record.state_reason ?? (closed ? 'completed' : null),
      createdAt,
      updatedAt: timeOf(record.updated_at ?? Math.max(closedAt ?? createdAt, events.at(-1)?.at ?? 0)),
      closedAt,
      labels: (record.labels ?? []).map((label) => this.label(label).name),
      assignees: (record.assignees ?? []).map(loginIn),
      type: nameIn(record.type) ?? null,
      duplicateOf: record.duplicate_of ?? undefined,
      locked: record.locked ?? false,
      reactions: record.reactions?.total_count ?? record.reactions ?? 0,
      events,
      edits: [],
      bodyHtml: record.body_html,
      pull: record.pull_request ? pullOf(record, number) : null,
    };
    this.items.set(number, item);
    this.lastNumber = Math.max(this.lastNumber, number);
    return item;
  }

  seededEvent({ created_at, actor, user, label, assignee, state_reason, ...rest }, fallbackTime) {
    return {
      ...(rest.event === 'commented' && { id: ++this.lastId, editedAt: null, reactions: [] }),
      ...rest,
      at: timeOf(created_at ?? fallbackTime),
      actor: loginIn(actor ?? user) ?? null,
      ...(label && { label: nameIn(label) }),
      ...(assignee && { assignee: loginIn(assignee) }),
      ...(state_reason && { stateReason: state_reason }),
    };
  }
}

function pullOf(record, number) {
  const files = (record.files ?? []).map((file) => file.filename ?? file);
  return {
    files,
    head: record.head?.ref ?? `branch-${number}`,
    headCommit: record.head?.sha ?? sha(`head of ${number}`),
    base: record.base?.ref ?? 'main',
    fork: record.fork ?? false,
    draft: record.draft ?? false,
    merged: record.merged ?? false,
    additions: record.additions ?? files.length,
    deletions: record.deletions ?? 0,
    reviewers: (record.requested_reviewers ?? []).map(loginIn),
  };
}

/** An item as a test likes to compare it: a copy, with no ids but the comments'. */
export function viewOf(item) {
  const { number, title, body, user, state, stateReason, type, locked, gone, duplicateOf, pull } = item;
  return {
    ...{ number, title, body, user, state, stateReason, type, locked },
    ...(gone && { gone }),
    ...(duplicateOf && { duplicateOf }),
    labels: [...item.labels],
    assignees: [...item.assignees],
    comments: commentsOf(item).map(({ id, actor, body }) => ({ id, user: actor, body })),
    ...(pull && { reviewers: [...pull.reviewers], headCommit: pull.headCommit }),
    events: item.events.map((event) => ({ ...event, at: iso(event.at) })),
  };
}
