export type { RotationMode } from '../../math/curve/posture.ts';
export { addPathFollow, type PathFollowOptions, type PathFollowSettings, updatePathFollow } from './followers.ts';
export { type AddPathOptions, addPath, getCurve, type PathSettings, updatePath } from './paths.ts';
