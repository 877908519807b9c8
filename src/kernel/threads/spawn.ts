// Starts a worker in Node or in a browser, behind one face.

/** A running worker. It does not keep Node alive. */
export interface Thread {
  post(message: unknown): void;
  terminate(): void;
}

export interface ThreadListeners {
  onMessage(message: unknown): void;
  /** The worker could not start, threw or ended. */
  onEnd(reason: string): void;
}

/** The text of a classic script, or where to find one. */
export type Script = { readonly source: string } | { readonly url: string | URL };

/** The parts of `node:worker_threads` that are used here. */
interface NodeThreads {
  readonly parentPort: MessagePort | null;
  readonly Worker: new (script: string | URL, options: { eval: boolean; execArgv: string[] }) => NodeWorker;
}

interface NodeWorker {
  on(event: 'message' | 'error' | 'exit', listener: (value: unknown) => void): void;
  postMessage(message: unknown): void;
  terminate(): void;
  unref(): void;
}

/** Asked for at run time, so that no bundler looks for it. A page that also has Node, as in Electron, uses Web Workers. */
export function nodeThreads(): NodeThreads | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  if (typeof Worker === 'function' && typeof document === 'object') return undefined;
  return process?.getBuiltinModule?.('node:worker_threads') as NodeThreads | undefined;
}

/** Inside a worker: its line to the thread that started it. */
export function parentPort(): Pick<MessagePort, 'onmessage' | 'postMessage'> {
  return nodeThreads()?.parentPort ?? (globalThis as unknown as MessagePort);
}

function spawnInNode(threads: NodeThreads, script: Script, { onMessage, onEnd }: ThreadListeners): Thread {
  const target = 'source' in script ? script.source : String(script.url).startsWith('file:') ? new URL(script.url) : script.url;
  // The script is plain JavaScript: the loaders and flags of the main thread could only slow or break it.
  const worker = new threads.Worker(target, { eval: 'source' in script, execArgv: [] });
  worker.on('message', onMessage);
  worker.on('error', (error) => onEnd(String(error)));
  worker.on('exit', (code) => onEnd(`it exited with code ${code}`));
  worker.unref();
  return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
}

function spawnInBrowser(script: Script, { onMessage, onEnd }: ThreadListeners): Thread {
  const url = 'url' in script ? script.url : URL.createObjectURL(new Blob([script.source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onEnd(event.message || 'its script did not load, perhaps because of a Content Security Policy');
  };
  return {
    post: (message) => worker.postMessage(message),
    terminate() {
      worker.terminate();
      if ('source' in script) URL.revokeObjectURL(String(url));
    },
  };
}

/** It throws where there are no workers. */
export function spawn(script: Script, listeners: ThreadListeners): Thread {
  const threads = nodeThreads();
  return threads ? spawnInNode(threads, script, listeners) : spawnInBrowser(script, listeners);
}
