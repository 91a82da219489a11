const UNITS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** GitHub keeps whole seconds. */
export const timeOf = (time) => Math.floor(new Date(time).getTime() / 1000) * 1000;

export const iso = (time) => (time === null ? null : new Date(time).toISOString().replace('.000', ''));

export class Clock {
  /** By default an hour ago, so that a run on the real clock sees nothing in its future. */
  constructor(now = Date.now() - UNITS.h) {
    this.set(now);
  }

  set(time) {
    this.now = timeOf(time);
  }

  /** Milliseconds, or text such as `12h` or `3d`. */
  advance(duration) {
    const ms = typeof duration === 'number' ? duration : parseFloat(duration) * UNITS[duration.at(-1)];
    this.set(this.now + ms);
  }

  tick() {
    return (this.now += 1000);
  }
}
