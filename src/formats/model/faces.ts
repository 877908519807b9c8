import earcut from 'earcut';
import type { Vector3 } from '../../math/types.ts';

export function vertexAt(positions: readonly number[], index: number): Vector3 {
  return { x: positions[3 * index], y: positions[3 * index + 1], z: positions[3 * index + 2] };
}

/** The face's normal, as long as its area. Measured from its first corner, so that far-off coordinates keep their precision. */
export function areaVector(positions: readonly number[], face: readonly number[]): Vector3 {
  const sum = { x: 0, y: 0, z: 0 };
  const origin = vertexAt(positions, face[0]);
  const spoke = (corner: number): Vector3 => {
    const { x, y, z } = vertexAt(positions, face[corner]);
    return { x: x - origin.x, y: y - origin.y, z: z - origin.z };
  };
  for (let corner = 2; corner < face.length; corner++) {
    const [a, b] = [spoke(corner - 1), spoke(corner)];
    sum.x += (a.y * b.z - a.z * b.y) / 2;
    sum.y += (a.z * b.x - a.x * b.z) / 2;
    sum.z += (a.x * b.y - a.y * b.x) / 2;
  }
  return sum;
}

/** Triangles that cover the face, which may be concave, wound as it is: three vertices each. */
export function triangulateFace(positions: readonly number[], face: readonly number[]): readonly number[] {
  if (face.length === 3) return face;
  const normal = areaVector(positions, face);
  const facing = (['x', 'y', 'z'] as const).reduce((best, axis) =>
    Math.abs(normal[axis]) > Math.abs(normal[best]) ? axis : best,
  );
  const across = { x: [1, 2], y: [2, 0], z: [0, 1] }[facing];
  const flat = face.flatMap((vertex) => across.map((axis) => positions[3 * vertex + axis] - positions[3 * face[0] + axis]));
  const corners = earcut(flat).map((corner) => face[corner]);
  const isTurned = corners.length > 0 && areaVector(positions, corners.slice(0, 3))[facing] * normal[facing] < 0;
  return isTurned ? corners.reverse() : corners;
}
