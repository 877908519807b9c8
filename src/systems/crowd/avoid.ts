import type { World } from '../../components/world.ts';

export function avoid(_world: World, _dt: number): void {}
