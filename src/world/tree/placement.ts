import type { World } from '../../components/world.ts';

/** Brings an entity's local transform, and its children, in line after its global Transform has been written. */
export function adoptGlobalTransform(_world: World, _entity: number): void {}
