import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { commutes, composeFrame, PoseScratch, readFrame, readPose, writePose, writeShear } from './pose.ts';

/** Places a child under any parent, also one that is sheared or that shears it. */
function placeInGeneral(world: World, entity: number): void {
  const { Node, LocalTransform, Transform } = world.components;
  const { parent, child } = use(world, PoseScratch);
  readPose(LocalTransform, entity, child);
  composeFrame(world, readFrame(world, Node.parent[entity], parent), child);
  writePose(Transform, entity, child);
  writeShear(world, entity, child.shear);
}

/** Places a stretch of the list: `composeFrame` written out on the columns, for the children that are not sheared. */
export function placeStretch(world: World, children: readonly number[], start: number, end: number): void {
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = world.components.Transform;
  const { x: lx, y: ly, z: lz, qx: lqx, qy: lqy, qz: lqz, qw: lqw, sx: lsx, sy: lsy, sz: lsz } = world.components.LocalTransform;
  const { isSheared } = world.stores.LocalTransform.hidden;
  const parentOf = world.components.Node.parent;
  for (let index = start; index < end; ) {
    const parent = parentOf[children[index]];
    const originX = x[parent];
    const originY = y[parent];
    const originZ = z[parent];
    const i = qx[parent];
    const j = qy[parent];
    const k = qz[parent];
    const w = qw[parent];
    const scaleX = sx[parent];
    const scaleY = sy[parent];
    const scaleZ = sz[parent];
    const isEven = scaleX === scaleY && scaleY === scaleZ;
    // Dividing by the squared norm keeps lengths exact although the quaternion is stored in single precision.
    const factor = 2 / (i * i + j * j + k * k + w * w);
    // Siblings mostly follow each other, and then share what was read above.
    for (; index < end; index++) {
      const child = children[index];
      if (parentOf[child] !== parent) break;
      const a = lqx[child];
      const b = lqy[child];
      const c = lqz[child];
      const d = lqw[child];
      if (isSheared[parent] | isSheared[child] || !(isEven || commutes(scaleX, scaleY, scaleZ, a, b, c))) {
        placeInGeneral(world, child);
        continue;
      }
      const px = lx[child] * scaleX;
      const py = ly[child] * scaleY;
      const pz = lz[child] * scaleZ;
      const tx = factor * (j * pz - k * py);
      const ty = factor * (k * px - i * pz);
      const tz = factor * (i * py - j * px);
      x[child] = originX + (px + w * tx + j * tz - k * ty);
      y[child] = originY + (py + w * ty + k * tx - i * tz);
      z[child] = originZ + (pz + w * tz + i * ty - j * tx);
      qx[child] = w * a + i * d + j * c - k * b;
      qy[child] = w * b + j * d + k * a - i * c;
      qz[child] = w * c + k * d + i * b - j * a;
      qw[child] = w * d - i * a - j * b - k * c;
      sx[child] = scaleX * lsx[child];
      sy[child] = scaleY * lsy[child];
      sz[child] = scaleZ * lsz[child];
    }
  }
}
