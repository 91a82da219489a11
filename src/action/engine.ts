/** What a run needs only once GitHub has answered, and so should not load before it has asked. */
export async function loadEngine() {
  const [{ triage }] = await Promise.all([import('../run/triage.ts'), import('./show-outcome.ts')]);
  return { triage };
}
