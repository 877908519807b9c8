import type { EventLog } from '../../ecs/event-queue.ts';
import type { Resource } from '../../ecs/resource.ts';

/** The events of the last `advance`, a log for each of its steps. They are out of date once `stepCount` has moved on. */
export const FrameEvents: Resource<{ logs: EventLog[]; stepCount: number }> = {
  name: 'frameEvents',
  role: 'cache',
  create: () => ({ logs: [], stepCount: -1 }),
};
