import type { Curve2D, Curve3D } from '../../math/curve/curve.ts';
import * as curve2d from '../../math/curve2d.ts';
import * as curve3d from '../../math/curve3d.ts';
import type { Vector3 } from '../../math/types.ts';
import type { LevelFollower } from '../level-node.ts';
import type { Dimension } from './node-types.ts';
import type { Project } from './project.ts';
import type { SceneNode } from './scene-tree.ts';
import type { Section } from './section.ts';
import { clamped, LEAST_POSITIVE } from './settings.ts';

const DEFAULT_BAKE_INTERVAL = { 2: 5, 3: 0.2 } as const;
const ROTATION_MODES = ['none', 'y', 'xy', 'xyz', 'oriented'] as const;
const DEFAULT_LOOKAHEAD = 4;
const ANY_OFFSET = -1e9;

/** A Curve2D or Curve3D. The file gives each point as its two handles and then its position. */
export function readCurve(resource: Section, project: Project, shape = (point: Vector3): Vector3 => point): Curve2D | Curve3D {
  const dimension = resource.type === 'Curve3D' ? 3 : 2;
  const data = resource.dictionary('_data');
  const vectors = data.points3('points', dimension).map(shape);
  if (vectors.length % 3 !== 0) throw data.error('points', `expected three vectors a point, found ${vectors.length}`);
  const tilts = data.numbers('tilts');
  const points = Array.from({ length: vectors.length / 3 }, (_, at) => ({
    in: vectors[3 * at],
    out: vectors[3 * at + 1],
    position: vectors[3 * at + 2],
  }));
  project.count('curvePoints', points.length);
  const bakeInterval = clamped(project, resource, 'bake_interval', DEFAULT_BAKE_INTERVAL[dimension], LEAST_POSITIVE);
  const settings = { bakeInterval, closed: resource.flag('closed', false) };
  return resource.blame('_data', () => {
    if (dimension === 2) return curve2d.create({ ...settings, points });
    const tilted = points.map((point, at) => ({ ...point, tilt: tilts[at] ?? 0 }));
    return curve3d.create({ ...settings, points: tilted, upVectorEnabled: resource.flag('up_vector_enabled', true) });
  });
}

export function readFollower({ section: node, release }: SceneNode, dimension: Dimension, project: Project): LevelFollower {
  const ratio = node.nameOf('progress_ratio', 'unit_offset');
  const distance = node.nameOf('progress', 'offset');
  const follower: LevelFollower = {
    ...(node.has(ratio) && !node.has(distance)
      ? { progressRatio: node.number(ratio, 0) }
      : { progress: node.number(distance, 0) }),
    hOffset: clamped(project, node, 'h_offset', 0, ANY_OFFSET),
    vOffset: clamped(project, node, 'v_offset', 0, ANY_OFFSET),
    loop: node.flag('loop', true),
    cubicInterp: node.flag('cubic_interp', true),
  };
  if (dimension === 2) {
    const rotates = node.flag(node.nameOf('rotates', 'rotate'), true);
    return release === 4
      ? { ...follower, rotates }
      : { ...follower, rotates, lookahead: clamped(project, node, 'lookahead', DEFAULT_LOOKAHEAD) };
  }
  const usualMode = ROTATION_MODES.indexOf(node.type === 'OrientedPathFollow' ? 'oriented' : 'xyz');
  const rotationMode = node.choice('rotation_mode', ROTATION_MODES, usualMode);
  // Godot 3's oriented follower rides the curve's up vectors with +Z ahead, which is now the whole frame with the model's front.
  if (release === 3 && rotationMode === 'oriented')
    return { ...follower, rotationMode: 'xyz', tiltEnabled: true, useModelFront: true };
  return {
    ...follower,
    rotationMode,
    tiltEnabled: node.flag('tilt_enabled', true),
    useModelFront: node.flag('use_model_front', false),
  };
}
