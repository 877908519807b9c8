import * as transform2d from '../../math/transform2d.ts';
import type { Vector2 } from '../../math/types.ts';
import type { TextureRegion } from '../../tiles/tile-data.ts';
import type { Properties } from '../blocking-property.ts';
import { joinPath } from '../input/paths.ts';
import type { TileRef } from './files.ts';
import { isometricProjection } from './layout.ts';
import { type Shape, shapeOf } from './shapes.ts';

/** The part of a picture that a tile shows. */
export function regionOf({ tileset, tile, id }: TileRef): TextureRegion {
  const { tilewidth, tileheight, margin, spacing, imagewidth = 0 } = tileset;
  if (tile?.image !== undefined)
    return {
      x: tile.x,
      y: tile.y,
      width: tile.width ?? tile.imagewidth ?? tilewidth,
      height: tile.height ?? tile.imageheight ?? tileheight,
    };
  const columns = Math.max(1, tileset.columns || Math.floor((imagewidth - margin + spacing) / (tilewidth + spacing || 1)));
  const [column, row] = [id % columns, Math.floor(id / columns)];
  return {
    x: margin + column * (tilewidth + spacing),
    y: margin + row * (tileheight + spacing),
    width: tilewidth,
    height: tileheight,
  };
}

export function textureOf({ tileset, tile }: TileRef): string {
  const image = tile?.image ?? tileset.image;
  return image === undefined ? '' : joinPath(tileset.fileName, image);
}

/** How much a tile's picture is stretched to fill a box. */
export function stretchOf(ref: TileRef, box: Vector2): Vector2 {
  const { width, height } = regionOf(ref);
  const [x, y] = [width ? box.x / width : 1, height ? box.y / height : 1];
  return ref.tileset.fillmode === 'stretch' ? { x, y } : { x: Math.min(x, y), y: Math.min(x, y) };
}

/** A tile's collision shapes, measured from the centre of its picture. Points block nothing and are left out. */
export function collisionOf(ref: TileRef): Shape[] {
  const { width, height } = regionOf(ref);
  const { grid } = ref.tileset;
  // In an isometric set, shapes are drawn on one cell that lies at the foot of the picture.
  const projection =
    grid?.orientation === 'isometric' && grid.height > 0
      ? transform2d.translated(isometricProjection({ x: grid.width, y: grid.height }, 1), { x: 0, y: height - grid.height })
      : transform2d.create();
  const centered = transform2d.translated(projection, { x: -width / 2, y: -height / 2 });
  return (ref.tile?.objectgroup?.objects ?? [])
    .map((object) => shapeOf(object, centered))
    .filter(({ shape }) => shape !== 'point');
}

/** The class of a tile or an object, which versions of Tiled keep under two names. */
export function classOf(owner: { type?: string; class?: string } | undefined): string {
  return owner?.type || owner?.class || '';
}

/** Properties, with the class among them, so that `class=Wall` can name what blocks. */
export function withClass(className: string, properties: Properties = {}): Properties {
  return className === '' ? properties : { class: className, type: className, ...properties };
}

/** A tile has the properties of its set, too. */
export function propertiesOf({ tileset, tile }: TileRef): Properties {
  return withClass(classOf(tile), { ...tileset.properties, ...tile?.properties });
}
