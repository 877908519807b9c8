import type { World } from '../../components/world.ts';

export function propagateTransforms(_world: World, _dt: number): void {}
