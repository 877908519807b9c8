export { on } from './signals.ts';
