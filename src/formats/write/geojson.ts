import type { GroundPoint } from '../../math/point.ts';
import { woundLeft } from '../../navigation/mesh/ring.ts';
import { toDegrees } from '../geographic.ts';
import type { GeoPoint } from '../level.ts';
import type { GroundMesh } from './ground-mesh.ts';

/** A feature for each polygon, closed and counter-clockwise as RFC 7946 asks. The member `wayfolk` has it read back as a mesh. */
export function writeGeoJson({ vertices, polygons }: GroundMesh, origin: GeoPoint | undefined): string {
  const hasHeights = vertices.some(({ height }) => height !== 0);
  const positionOf = ({ x, y, height }: GroundPoint): number[] => {
    const place = origin && toDegrees(origin, [x, y]);
    return [...(place ? [place.longitude, place.latitude] : [x, y]), ...(hasHeights ? [height] : [])];
  };
  const features = polygons.map((polygon, id) => {
    const ring = woundLeft(polygon.map((index) => vertices[index])).map(positionOf);
    return JSON.stringify({
      type: 'Feature',
      id,
      properties: {},
      geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] },
    });
  });
  const header = `"type":"FeatureCollection","wayfolk":${JSON.stringify({ as: 'mesh', origin })}`;
  return `{${header},"features":[\n${features.join(',\n')}\n]}\n`;
}
