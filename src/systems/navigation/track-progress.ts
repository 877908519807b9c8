import type { World } from '../../components/world.ts';

export function trackProgress(_world: World, _dt: number): void {}
