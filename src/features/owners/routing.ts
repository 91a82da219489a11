import type { Team } from './settings.ts';

/** The teams that an item belongs to. Several teams pool their members. */
export interface TeamChoice {
  teams: Team[];
  because: string;
  fromModel?: boolean;
}

export interface Owner {
  login: string;
  /** Each follows the person's name. */
  reasons: string[];
  /** Those that the person is in. */
  teams: Team[];
}

/** What has been looked up for one item. A key is undefined until then, and null if nothing was found. */
export interface Routing {
  /** Those who gave a command and have the right to. */
  authorised?: string[];
  byTrace?: TeamChoice | null;
  owner?: Owner | null;
}

/** What a plan waits on while a key of `Routing` is undefined. A run looks up only what is waited on. */
export const LOOK_UPS = {
  authorised: 'the rights of whoever gave a /triage command',
  byTrace: 'the files of the stack trace',
  owner: 'the choice of an owner',
} satisfies Record<keyof Routing, string>;
