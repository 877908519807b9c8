export type { InternalMode, ProcessMode } from '../../components/tree/node.ts';
export type { Ease, Transition } from '../../systems/tree/easing.ts';
export type { Pose } from '../../systems/tree/pose.ts';
export type { Script } from '../../systems/tree/scripts.ts';
export { callDeferred, isQueuedForDeletion, queueFree } from './deferred.ts';
export { type DuplicateOptions, duplicate } from './duplicate.ts';
export { addToGroup, getGroups, getNodesInGroup, isInGroup, removeFromGroup } from './groups.ts';
export { getMeta, getMetaList, setMeta } from './metadata.ts';
export { getName, setName } from './names.ts';
export {
  addNode,
  getNodeSettings,
  type NodeOptions,
  type NodeSettings,
  requestReady,
  type TreeOptions,
  updateNode,
} from './nodes.ts';
export { getOwner, setOwner } from './owners.ts';
export { getNode, getNodeOrNull, getPath, getPathTo } from './paths.ts';
export { canProcess, isPaused, setPaused } from './pause.ts';
export { forceUpdateTransform } from './placement.ts';
export type { PoseOptions } from './pose-options.ts';
export {
  type ChildOptions,
  getChild,
  getChildCount,
  getChildren,
  getIndex,
  getParent,
  isAncestorOf,
  isGreaterThan,
  isInsideTree,
  propagateCall,
} from './relatives.ts';
export { type FindChildOptions, findChild, findChildren, findParent, getTreeString } from './search.ts';
export {
  type ConnectOptions,
  defineEvent,
  type EventArrays,
  type EventDetails,
  type EventType,
  emit,
  getEvents,
  isBlockingSignals,
  isConnected,
  on,
  setBlockSignals,
  type UserEvent,
} from './signals.ts';
export {
  type AddChildOptions,
  addChild,
  addSibling,
  moveChild,
  type ReparentOptions,
  removeChild,
  reparent,
  replaceBy,
} from './structure.ts';
export { addTimer, getTimeLeft, startTimer, stopTimer, type TimerOptions } from './timers.ts';
export {
  applyScale,
  getAngleTo,
  getGlobalRotation,
  getGlobalTransform,
  getRelativeTransformToParent,
  getRotation,
  getTransform,
  globalTranslate,
  lookAt,
  moveLocal,
  rotate,
  setGlobalTransform,
  setTransform,
  toGlobal,
  toLocal,
  translate,
} from './transforms.ts';
export { addTween, killTweens, type TweenOptions } from './tweens.ts';
export { type ConfigurationWarning, getConfigurationWarnings, type WarningCode } from './warnings.ts';
