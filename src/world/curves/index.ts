export type { RotationMode } from '../../math/curve/posture.ts';
export { addPathFollow, type PathFollowOptions, type PathFollowSettings, updatePathFollow } from './followers.ts';
export { addPath, getCurve, type PathOptions, type PathSettings, updatePath } from './paths.ts';
