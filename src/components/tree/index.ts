import { LocalTransform, Node } from './node.ts';

export const treeComponents = { Node, LocalTransform };

/** What the scene tree reports, and each event's fields beside `entity`. */
export interface TreeEvents {
  /** The node came to hang from the root. */
  treeEntered: object;
  /** The node and all its children are inside the tree for the first time, or for the first since `requestReady`. */
  ready: object;
  /** The node no longer hangs from the root. One that was freed reports nothing, but its script's `exitTree` is called. */
  treeExited: object;
  /** The node got a parent, or lost one. */
  parented: object;
  unparented: object;
  /** The node gained or lost a child, or one was moved. */
  childOrderChanged: object;
  renamed: object;
  /** `canProcess` turned false or true for the node, by `setPaused` or by a change of process mode. */
  paused: object;
  unpaused: object;
  /** A timer ran out. */
  timeout: object;
  /** A tween of one of the entity's columns reached its end. */
  tweenFinished: { component: string; field: string };
}
