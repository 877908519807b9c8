import { Path } from './path.ts';
import { PathFollow } from './path-follow.ts';

export const curveComponents = { Path, PathFollow };

/** The events of followers. Only `speed` raises them: setting `progress` does not. */
export interface CurveEvents {
  /** A follower that loops has reached the end of its curve `laps` times in this step. Going backwards, `laps` is negative. */
  lapCompleted: { laps: number };
  /** A follower that does not loop has come to the end of its curve or, going backwards, to the start. */
  endReached: { atStart: boolean };
}
