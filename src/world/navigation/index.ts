export {
  distanceToTarget,
  getCurrentNavigationPath,
  getFinalPosition,
  getNextPathPosition,
  isNavigationFinished,
  isTargetReachable,
  isTargetReached,
} from './agent-path.ts';
export { findPath, type PathOptions, simplifyPath } from './find-path.ts';
export type { NavPath, PathFormat } from './path.ts';
export { getPlanningInfo, type PlanningInfo, setPlanningBudget } from './planning.ts';
export type { QueryOptions } from './query-options.ts';
export { clearTarget, finishLink, setExits, setTarget, setTargetEntity, setTargets } from './targets.ts';
