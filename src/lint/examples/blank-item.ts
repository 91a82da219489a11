import type { Item, PullRequest } from '../../item/item.ts';

/** Any fixed time: a plan rests only on how long ago things were. */
export const OPENED = Date.UTC(2026, 0, 1);

export const blankItem = (): Item => ({
  number: 1,
  title: '',
  body: '',
  author: 'reporter',
  authorIsBot: false,
  association: 'NONE',
  state: 'open',
  closeReason: null,
  locked: false,
  createdAt: OPENED,
  updatedAt: OPENED,
  closedAt: null,
  labels: [],
  assignees: [],
  type: null,
  reactions: 0,
  comments: 0,
  timeline: [],
  pull: null,
});

export const blankPull = (): PullRequest => ({
  headBranch: 'topic',
  baseBranch: 'main',
  headCommit: null,
  draft: false,
  merged: false,
  files: [],
  filesComplete: true,
  changedFiles: 0,
  changedLines: 0,
  requestedReviewers: [],
});
