export { hashWorld, type LoadOptions, loadWorld, restoreWorld, saveWorld } from './snapshots.ts';
