import { fold } from '../../text/names.ts';
import type { Evidence } from './work.ts';

/** How much of something each person did. */
export class Tally {
  private readonly people = new Map<string, { login: string; amount: number; examples: string[] }>();
  private total = 0;

  add(login: string, amount: number, example?: string): void {
    const person = this.people.get(fold(login)) ?? { login, amount: 0, examples: [] };
    this.people.set(fold(login), person);
    person.amount += amount;
    this.total += amount;
    if (example !== undefined && person.examples.length < 3 && !person.examples.includes(example))
      person.examples.push(example);
  }

  has(login: string): boolean {
    return this.people.has(fold(login));
  }

  /** Shares a weight out. `doubt` is an amount that goes to nobody, so that little data gives little weight. */
  share(weight: number, why: (examples: string) => string, doubt = 0): Evidence[] {
    return [...this.people.values()]
      .filter(({ amount }) => amount > 0)
      .map(({ login, amount, examples }) => ({
        login,
        weight: (weight * amount) / (this.total + doubt),
        why: why(examples.join(', ')),
      }));
  }
}
