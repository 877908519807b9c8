export { hashWorld, type LoadWorldOptions, loadWorld, restoreWorld, saveWorld } from './snapshots.ts';
export { startThreads, stopThreads, type ThreadOptions, type Threads } from './threads.ts';
