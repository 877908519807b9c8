/** The stepping of one frame stops after this long, so that the page still answers when the world cannot keep up. */
const FRAME_BUDGET_MS = 25;
/** A longer gap between frames, as in a hidden tab, is not made up for. */
const LONGEST_FRAME = 0.25;
/** The weight of the latest frame in the frame rate. */
const SMOOTHING = 0.1;

/**
 * Turns frame time into fixed steps. A game would call `advance(world, seconds)` for this; the playground also steps scenario
 * runs, and takes single steps.
 */
export class Clock {
  speed = 1;
  paused = false;
  /** How far the frame lies past the last step, from 0 to 1. */
  alpha = 1;
  #meanFrame = 1 / 60;

  get framesPerSecond(): number {
    return 1 / this.#meanFrame;
  }

  tick(seconds: number, timeStep: number, step: () => void): void {
    this.#meanFrame += SMOOTHING * (seconds - this.#meanFrame);
    if (this.paused) return;
    const deadline = performance.now() + FRAME_BUDGET_MS;
    let owed = this.alpha + (Math.min(seconds, LONGEST_FRAME) * this.speed) / timeStep;
    for (; owed >= 1 && performance.now() < deadline; owed--) step();
    this.alpha = Math.min(owed, 1);
  }
}
