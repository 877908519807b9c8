import type { GroundPoint } from '../../math/point.ts';
import { signedArea } from '../../math/ring.ts';
import type { GroundMesh } from './ground-mesh.ts';

/** OBJ with y up, as 3D tools expect, and every face turned upward. The name has it read back as a ready mesh. */
export function writeObj({ vertices, polygons }: GroundMesh): string {
  const vertexLine = ({ x, y, height }: GroundPoint): string => `v ${x} ${height} ${y}`;
  const faceLine = (polygon: readonly number[]): string => {
    const facesDown = signedArea(polygon.map((index) => vertices[index])) > 0;
    return `f ${(facesDown ? polygon.toReversed() : polygon).map((index) => index + 1).join(' ')}`;
  };
  return `${['o NavMesh', ...vertices.map(vertexLine), ...polygons.map(faceLine)].join('\n')}\n`;
}
