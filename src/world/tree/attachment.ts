// The steps that all edits of the tree are made of. They check nothing and call no hooks.

import { removeComponent } from 'bitecs';
import { raise } from '../../components/events.ts';
import type { World } from '../../components/world.ts';
import { attach } from '../../ecs/component.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import * as vec3 from '../../math/vec3.ts';
import { link, unlink } from '../../systems/tree/links.ts';
import { readPose, writeShear } from '../../systems/tree/pose.ts';
import { forgetRider } from '../../systems/tree/riders.ts';
import { ensureNode } from './membership.ts';
import { claimName, releaseName } from './names.ts';
import { resolveStops } from './pause.ts';
import {
  followJump,
  keepGlobalPose,
  placeDescendants,
  placeEntity,
  placeOnCurve,
  readLocalPose,
  writeLocalPose,
} from './placement.ts';

/** By internal mode: children stand in the order front, ordinary, back. */
const SECTION_RANKS = [1, 0, 2];

/** Where a node is to hang. */
export interface Place {
  /** NO_ENTITY for nowhere. */
  readonly parent: number;
  /** An internal mode, by number. */
  readonly section?: number;
  /** The sibling to come before, or NO_ENTITY to come last of all. By default the node goes last in its section. */
  readonly before?: number;
}

/** The first child that belongs after all those of a section, or NO_ENTITY. */
export function endOfSection(world: World, parent: number, section: number): number {
  const { previousSibling, internal } = world.stores.Node.hidden;
  const first = world.components.Node.firstChild[parent];
  let end = NO_ENTITY;
  while (end !== first && SECTION_RANKS[internal[previousSibling[end || first]]] > SECTION_RANKS[section]) {
    end = previousSibling[end || first];
  }
  return end;
}

/** Takes a node from its parent, if it has one. */
export function unhang(world: World, child: number): void {
  const parent = world.components.Node.parent[child];
  if (!parent) return;
  releaseName(world, child);
  unlink(world, child);
  world.stores.Node.hidden.internal[child] = 0;
  writeShear(world, child, vec3.ZERO);
  forgetRider(world, child);
  raise(world, 'unparented', child);
  raise(world, 'childOrderChanged', parent);
}

function hang(world: World, child: number, { parent, section = 0, before }: Place): void {
  ensureNode(world, parent);
  claimName(world, parent, child);
  link(world, parent, child, before ?? endOfSection(world, parent, section));
  world.stores.Node.hidden.internal[child] = section;
  attach(world, child, world.components.LocalTransform);
  raise(world, 'parented', child);
  raise(world, 'childOrderChanged', parent);
}

/** Moves a node that is outside the tree to another parent or to none, keeping its global pose or else its local one. */
export function rehang(world: World, child: number, place: Place, keepGlobal: boolean): void {
  ensureNode(world, child);
  // Takes up what has been written to its columns since the last step.
  placeEntity(world, child);
  const local = readLocalPose(world, child);
  const global = readPose(world.components.Transform, child);
  const { isSheared } = world.stores.LocalTransform.hidden;
  const wasSheared = isSheared[child];
  unhang(world, child);
  if (place.parent) hang(world, child, place);
  else removeComponent(world, child, world.components.LocalTransform);
  if (keepGlobal) keepGlobalPose(world, child);
  else writeLocalPose(world, child, local);
  const isFollower = world.stores.PathFollow.present[child];
  if (isFollower) placeOnCurve(world, child);
  // One that keeps its pose differs from before by rounding or shear alone, and rounding is not worth a walk over its subtree.
  if (!keepGlobal || isFollower) followJump(world, child, global);
  if (wasSheared || isSheared[child]) placeDescendants(world, child);
  resolveStops(world, child);
}
