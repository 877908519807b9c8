import { TIME_SLACK } from '../file/schema.ts';

/** Cuts a series of frames into spans that each end at the first frame on or after a multiple of the interval. */
export class Intervals {
  readonly #interval: number;
  #origin = Number.NaN;
  #start = 0;
  #nextEnd = 0;
  /** The time of the last frame. */
  time = 0;

  constructor(interval: number) {
    this.#interval = interval;
  }

  /** Seconds since the first frame. */
  get elapsed(): number {
    return this.time - this.#origin || 0;
  }

  /** Seconds in the span that is still open. */
  get open(): number {
    return this.time - this.#start;
  }

  /** Moves on to a frame. Gives the length of the span that this closes, or 0. */
  advance(time: number): number {
    this.time = time;
    if (Number.isNaN(this.#origin)) this.#origin = this.#start = time;
    else if (time < this.#nextEnd - TIME_SLACK) return 0;
    const length = this.open;
    this.#start = time;
    this.#nextEnd = this.#origin + this.#interval * (Math.floor(this.elapsed / this.#interval + TIME_SLACK) + 1);
    return length;
  }
}
