import type { World } from '../../components/world.ts';

/** Sets paths and followers up in a new world. */
export function installCurves(_world: World): void {}
