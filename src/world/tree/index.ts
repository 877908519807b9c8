export { callDeferred, isQueuedForDeletion, queueFree } from './deferred.ts';
export {
  type ConnectOptions,
  defineEvent,
  type EventArrays,
  type EventDetails,
  type EventType,
  emit,
  getEvents,
  on,
  type UserEvent,
} from './signals.ts';
