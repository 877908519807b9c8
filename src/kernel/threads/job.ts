// One long piece of work, such as a bake, on a worker of its own. It takes plain data and gives plain data.
import { type ErrorCode, WayfolkError } from '../../errors.ts';
import { parentPort, spawn, type Thread } from './spawn.ts';

type Answer<Output> = { output: Output } | { code: ErrorCode; message: string };

/** Workers do not keep Node alive, so a timer does while an answer is awaited. Its period does not matter. */
const KEEP_ALIVE_MS = 60_000;

/** The whole of a job's `.worker.ts` file is a call of this. */
export function serveJob<Input, Output>(work: (input: Input) => Output): void {
  const port = parentPort();
  port.onmessage = ({ data }) => {
    try {
      port.postMessage({ output: work(data) });
    } catch (error) {
      if (!(error instanceof WayfolkError)) throw error;
      port.postMessage({ code: error.code, message: error.message });
    }
  };
}

async function askWorker<Output>(source: string, input: unknown): Promise<Answer<Output>> {
  const keepAlive = setInterval(() => {}, KEEP_ALIVE_MS);
  let thread: Thread | undefined;
  try {
    return await new Promise((resolve, reject) => {
      thread = spawn({ source }, { onMessage: (answer) => resolve(answer as Answer<Output>), onEnd: reject });
      thread.post(input);
    });
  } finally {
    clearInterval(keepAlive);
    thread?.terminate();
  }
}

/**
 * Gives `work(input)`, from a worker whose source serves that same function. Where no worker can run, as under a strict Content
 * Security Policy, the calling thread does the work instead.
 */
export async function runJob<Input, Output>(source: string, work: (input: Input) => Output, input: Input): Promise<Output> {
  const answer = await askWorker<Output>(source, input).catch(() => ({ output: work(input) }));
  if ('output' in answer) return answer.output;
  throw new WayfolkError(answer.code, answer.message);
}
