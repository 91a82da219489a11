import { commentsOf, invalid, Refusal, same, sha } from './repository.js';

const MAX_BODY = 65_536;

/** What someone does on GitHub. Tests call these to act as people, and the REST routes to act as the token. */
export class Person {
  constructor(world, repository, login) {
    Object.assign(this, { world, repository, login });
  }

  /** Takes a record (see `Repository.add`) and gives its number. Labels go on as a template's do. */
  open({ labels = [], ...record } = {}) {
    const at = this.world.clock.tick();
    const item = this.repository.add({ user: this.login, ...record });
    for (const label of labels) {
      item.labels.push(this.repository.label(label).name);
      item.events.push({ event: 'labeled', at, actor: this.login, label: item.labels.at(-1) });
    }
    return item.number;
  }

  /** Also takes `files`, `head: { ref }`, `base: { ref }`, `draft`, `fork`, `additions` and `deletions`. */
  openPull(record = {}) {
    const number = this.open({ pull_request: {}, ...record });
    const item = this.repository.item(number);
    item.events.unshift({ event: 'committed', at: item.createdAt, actor: this.login });
    return number;
  }

  edit(number, { title, body }) {
    const item = this.repository.item(number);
    if (title !== undefined && title.trim() !== item.title) {
      if (title.trim() === '' || title.length > 256) throw invalid('Issue', 'title');
      this.#record(item, 'renamed', { rename: { from: item.title, to: title.trim() } });
      item.title = title.trim();
    }
    if (body !== undefined && body !== item.body) {
      item.body = body;
      item.edits.push({ at: (item.updatedAt = this.world.clock.tick()), actor: this.login });
    }
  }

  label(number, ...labels) {
    const item = this.repository.item(number);
    const added = labels.flat().filter((label) => !item.labels.some((name) => same(name, label)));
    if (item.labels.length + added.length > 100 || added.some((label) => [...label].length > 50))
      throw invalid('Label', 'name');
    for (const { name } of new Set(added.map((label) => this.repository.label(label)))) {
      item.labels.push(name);
      this.#record(item, 'labeled', { label: name });
    }
  }

  unlabel(number, ...labels) {
    const item = this.repository.item(number);
    for (const label of take(item.labels, labels)) this.#record(item, 'unlabeled', { label });
  }

  /** Gives the comment's id. */
  comment(number, body) {
    const id = ++this.repository.lastId;
    const detail = { id, body: storedBody(body), editedAt: null, reactions: [] };
    this.#record(this.repository.item(number), 'commented', detail);
    return id;
  }

  editComment(id, body) {
    const { item, comment } = findComment(this.repository, id);
    comment.body = storedBody(body);
    comment.editedAt = item.updatedAt = this.world.clock.tick();
  }

  deleteComment(id) {
    const { item, comment } = findComment(this.repository, id);
    item.events.splice(item.events.indexOf(comment), 1);
    if (same(comment.actor, this.login)) item.updatedAt = this.world.clock.tick();
    else this.#record(item, 'comment_deleted', { commentAuthor: comment.actor });
  }

  /** To a comment, by its id, or to an item, by its number. As on GitHub, this updates nothing. */
  react(target, content = '-1') {
    if (this.repository.items.has(target)) this.repository.item(target).reactions++;
    else findComment(this.repository, target).comment.reactions.push(content);
  }

  close(number, stateReason = 'completed') {
    const item = this.repository.item(number);
    if (item.state === 'closed') return;
    item.stateReason = stateReason.replace('-', '_');
    this.#record(item, 'closed', { stateReason: item.pull ? null : item.stateReason });
    Object.assign(item, { state: 'closed', closedAt: item.updatedAt });
  }

  reopen(number) {
    const item = this.repository.item(number);
    if (item.state === 'open') return;
    if (item.pull?.merged) throw invalid('PullRequest', 'state');
    Object.assign(item, { state: 'open', stateReason: 'reopened', closedAt: null });
    this.#record(item, 'reopened');
  }

  merge(number) {
    this.close(number);
    this.repository.item(number).pull.merged = true;
  }

  setType(number, type) {
    const item = this.repository.item(number);
    if (type === item.type) return;
    const change = type === null ? 'removed' : item.type === null ? 'added' : 'changed';
    item.type = type;
    this.#record(item, `issue_type_${change}`, { type });
  }

  assign(number, ...logins) {
    const item = this.repository.item(number);
    for (const assignee of give(item.assignees, logins)) this.#record(item, 'assigned', { assignee });
  }

  unassign(number, ...logins) {
    const item = this.repository.item(number);
    for (const assignee of take(item.assignees, logins)) this.#record(item, 'unassigned', { assignee });
  }

  /** Logins, or `org/team`. */
  requestReview(number, ...reviewers) {
    const item = this.repository.item(number);
    for (const reviewer of give(item.pull.reviewers, reviewers))
      this.#record(item, 'review_requested', { reviewer });
  }

  withdrawReviewRequest(number, ...reviewers) {
    const item = this.repository.item(number);
    for (const reviewer of take(item.pull.reviewers, reviewers))
      this.#record(item, 'review_request_removed', { reviewer });
  }

  /** `approved`, `changes-requested`, `commented` or `pending`. */
  review(number, state = 'approved') {
    const item = this.repository.item(number);
    take(item.pull.reviewers, [this.login]);
    this.#record(item, 'reviewed', { state, commit: item.pull.headCommit });
  }

  /** GitHub changes the review itself. */
  dismissReview(number, reviewer) {
    const item = this.repository.item(number);
    item.events.findLast(({ event, actor }) => event === 'reviewed' && same(actor, reviewer)).state =
      'dismissed';
    item.updatedAt = this.world.clock.tick();
  }

  /** `files` is the whole new list of changed paths; `contents` are files at the new head. Gives that commit. */
  push(number, { force = false, contents, committedAt, ...changes } = {}) {
    const item = this.repository.item(number);
    this.#record(item, force ? 'head_ref_force_pushed' : 'committed', committedAt && { committedAt });
    Object.assign(item.pull, changes, { headCommit: sha(`${number} at ${item.updatedAt}`) });
    if (contents) this.repository.setFiles(contents, item.pull.headCommit);
    return item.pull.headCommit;
  }

  setDraft(number, draft) {
    const item = this.repository.item(number);
    item.pull.draft = draft;
    this.#record(item, draft ? 'convert_to_draft' : 'ready_for_review');
  }

  lock(number) {
    this.#setLocked(number, true);
  }

  unlock(number) {
    this.#setLocked(number, false);
  }

  delete(number) {
    this.repository.item(number).gone = 'deleted';
  }

  /** Gives its number there, if the server has that repository. */
  transfer(number, to = 'elsewhere/repository') {
    const item = this.repository.item(number);
    const moved = this.world.find(to)?.add({ title: item.title, body: item.body, user: item.user });
    Object.assign(item, { gone: 'transferred', movedTo: `/repos/${to}/issues/${moved?.number ?? 1}` });
    return moved?.number;
  }

  #setLocked(number, locked) {
    const item = this.repository.item(number);
    if (item.locked !== locked) this.#record(item, locked ? 'locked' : 'unlocked');
    item.locked = locked;
  }

  #record(item, event, detail) {
    item.updatedAt = this.world.clock.tick();
    item.events.push({ event, at: item.updatedAt, actor: this.login, ...detail });
  }
}

export function findComment(repository, id) {
  for (const item of repository.present()) {
    const comment = commentsOf(item).find((each) => each.id === id);
    if (comment) return { item, comment };
  }
  throw new Refusal(404, 'Not Found');
}

function storedBody(body) {
  if (body.trim() === '' || [...body].length > MAX_BODY) throw invalid('IssueComment', 'body');
  return body.trimEnd();
}

/** Adds the names that the list lacks, and gives those. */
function give(list, names) {
  return names.flat().filter((name) => !list.some((each) => same(each, name)) && list.push(name));
}

/** Removes the names that the list has, and gives those as it spelled them. */
function take(list, names) {
  return names.flat().flatMap((name) => {
    const index = list.findIndex((each) => same(each, name));
    return index < 0 ? [] : list.splice(index, 1);
  });
}
