// The shared words through which threads deal out a phase.
//
// The phase's chunks are split into one queue a thread, each with an atomic counter of the chunks left. A thread empties its own
// queue, so that it meets the same agents phase after phase and finds them in its cache, and then helps with the others. Nobody
// waits for a thread, only for chunks that have been taken, so one that is asleep, late or dead between chunks delays nothing.

/** Words to a cache line. Words that different threads write lie on different lines. */
const LINE = 16;

/** Changes when a phase is posted. Idle workers watch it, and sleep on it. */
const SERIAL = 0;
const PHASE = 1;
const COUNT = 2;
const CHUNK = 3;
const PAGES = 4;
const CLOSED = 5;
const FAILED = 6;
/** How many workers sleep, and whether the caller does. Waking is a system call, which is skipped when nobody needs it. */
const SLEEPERS = 7;
const CALLER_SLEEPS = 8;
/** How many chunks are yet to be finished. */
const UNFINISHED = LINE;
const FIRST_QUEUE = 2 * LINE;

/** The gaps between a step's phases are shorter than this, and waking a sleeper takes about as long as a small phase. */
const SPIN_MS = 0.5;
const LOOKS_PER_CLOCK_READING = 256;
const NAP_MS = 50;

/** What a phase is to the scheduler. */
export interface Task {
  /** The phase's place in the list that every thread has. */
  readonly phase: number;
  readonly count: number;
  readonly chunk: number;
  /** The size of the memory, so that workers notice when it has grown. */
  readonly pages: number;
}

/** Does one chunk. */
export type Work = (phase: number, start: number, end: number, pages: number) => void;

export class Scheduler {
  readonly words: Int32Array;
  private readonly queueCount: number;

  constructor(words: Int32Array) {
    this.words = words;
    this.queueCount = (words.length - FIRST_QUEUE) / LINE;
  }

  static forThreads(count: number): Scheduler {
    return new Scheduler(new Int32Array(new SharedArrayBuffer((FIRST_QUEUE + count * LINE) * Int32Array.BYTES_PER_ELEMENT)));
  }

  get hasFailed(): boolean {
    return Atomics.load(this.words, FAILED) !== 0;
  }

  /** Opens a task to all threads. The last one must be finished. */
  post({ phase, count, chunk, pages }: Task): void {
    const { words } = this;
    const chunks = Math.ceil(count / chunk);
    words[PHASE] = phase;
    words[COUNT] = count;
    words[CHUNK] = chunk;
    words[PAGES] = pages;
    Atomics.store(words, UNFINISHED, chunks);
    for (let queue = 0; queue < this.queueCount; queue++) {
      Atomics.store(words, FIRST_QUEUE + queue * LINE, this.queueStart(queue + 1, chunks) - this.queueStart(queue, chunks));
    }
    this.wakeWorkers();
  }

  /** Takes chunks and does them until none is left, starting with the thread's own queue. */
  drain(ownQueue: number, work: Work): void {
    for (let turn = 0; turn < this.queueCount; turn++) {
      const queue = (ownQueue + turn) % this.queueCount;
      for (let left = this.take(queue); left > 0; left = this.take(queue)) this.perform(queue, left, work);
    }
  }

  /** A worker's life: it drains each task that is posted, until the scheduler is closed. */
  serve(ownQueue: number, work: Work): void {
    const { words } = this;
    for (let serial = Atomics.load(words, SERIAL); !Atomics.load(words, CLOSED); serial = Atomics.load(words, SERIAL)) {
      this.drain(ownQueue, work);
      if (this.spinWhile(SERIAL, serial)) continue;
      Atomics.add(words, SLEEPERS, 1);
      Atomics.wait(words, SERIAL, serial);
      Atomics.sub(words, SLEEPERS, 1);
    }
  }

  /** Waits for the chunks that other threads hold. Gives false if none was finished for `patience` milliseconds. */
  awaitFinish(patience: number, maySleep: boolean): boolean {
    const { words } = this;
    let waited = 0;
    for (let left = Atomics.load(words, UNFINISHED); left > 0; left = Atomics.load(words, UNFINISHED)) {
      if (waited > patience) return false;
      // Time is counted in spins and naps, not read from a clock, so that a laptop's sleep is not taken for a worker's death.
      if (this.spinWhile(UNFINISHED, left) || (maySleep && this.napWhile(left))) waited = 0;
      else waited += maySleep ? NAP_MS : SPIN_MS;
    }
    return true;
  }

  close(): void {
    Atomics.store(this.words, CLOSED, 1);
    this.wakeWorkers();
  }

  private queueStart(queue: number, chunks: number): number {
    return Math.floor((queue * chunks) / this.queueCount);
  }

  /** How many chunks the queue had left. If that is positive, the first of them is now this thread's. */
  private take(queue: number): number {
    const counter = FIRST_QUEUE + queue * LINE;
    return Atomics.load(this.words, counter) > 0 ? Atomics.sub(this.words, counter, 1) : 0;
  }

  /** The task is read only after a chunk is taken: it cannot be replaced before that chunk is finished. */
  private perform(queue: number, left: number, work: Work): void {
    const { words } = this;
    const count = words[COUNT];
    const chunk = words[CHUNK];
    const start = (this.queueStart(queue + 1, Math.ceil(count / chunk)) - left) * chunk;
    try {
      work(words[PHASE], start, Math.min(count, start + chunk), words[PAGES]);
    } catch {
      Atomics.store(words, FAILED, 1);
    }
    if (Atomics.sub(words, UNFINISHED, 1) === 1 && Atomics.load(words, CALLER_SLEEPS)) Atomics.notify(words, UNFINISHED);
  }

  private wakeWorkers(): void {
    Atomics.add(this.words, SERIAL, 1);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, SERIAL);
  }

  /** Watches a word for a short while, and tells whether it changed. */
  private spinWhile(word: number, value: number): boolean {
    const end = performance.now() + SPIN_MS;
    do {
      for (let look = 0; look < LOOKS_PER_CLOCK_READING; look++) if (Atomics.load(this.words, word) !== value) return true;
    } while (performance.now() < end);
    return false;
  }

  /** Leaves the core to a worker that may have none of its own, and tells whether a chunk was finished meanwhile. */
  private napWhile(unfinished: number): boolean {
    Atomics.store(this.words, CALLER_SLEEPS, 1);
    Atomics.wait(this.words, UNFINISHED, unfinished, NAP_MS);
    Atomics.store(this.words, CALLER_SLEEPS, 0);
    return Atomics.load(this.words, UNFINISHED) !== unfinished;
  }
}
