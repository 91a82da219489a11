import { ROLES, type LiveReads } from '../../../source/live-reads.ts';

/** By the permission API, as `author_association` hides private members and says nothing of rights. */
export async function mayCommand(
  live: Pick<LiveReads, 'roleOf'> | undefined,
  login: string,
): Promise<boolean> {
  return live !== undefined && ROLES.indexOf(await live.roleOf(login)) >= ROLES.indexOf('triage');
}
