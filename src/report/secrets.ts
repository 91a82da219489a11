/** Hiding a shorter value would garble ordinary text, and local servers take any word as a key. */
const SHORTEST = 8;

/** The values that may reach no log or artifact. */
export class Secrets {
  private readonly values = new Set<string>();

  /** False if the value is not worth hiding, or is hidden already. */
  add(value: string): boolean {
    if (value.length < SHORTEST || this.values.has(value)) return false;
    this.values.add(value).add(JSON.stringify(value).slice(1, -1));
    return true;
  }

  redact(text: string): string {
    return [...this.values].reduce((safe, value) => safe.replaceAll(value, '***'), text);
  }
}
