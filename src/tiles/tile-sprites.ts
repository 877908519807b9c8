import type { Transform2D, Vector2 } from '../math/types.ts';
import { forEachCell } from './cell-store.ts';
import { dataOfCell, orientPoint, placePoint } from './cells.ts';
import type { TileData } from './tile-data.ts';
import { checkTileMap, type TileLayer, type TileMap } from './tile-map.ts';

/** Everything a renderer needs to draw one cell. */
export interface TileSprite extends Pick<TileData, 'texture' | 'normalMap' | 'material' | 'region' | 'modulate' | 'zIndex'> {
  readonly layer: number;
  readonly coords: Vector2;
  /** From the picture, with its centre at the origin, to the map. Flips and the layer's transform are included. */
  readonly transform: Transform2D;
  /** In the map's coordinates. */
  readonly occluders: Vector2[][];
}

const ABOUT_CENTER = { pivot: { x: 0, y: 0 }, transposedPivot: { x: 0, y: 0 } };

/** The cells of the visible layers in drawing order: by z index, then layer, then from the top of the screen down. */
export function getTileSprites(tileMap: TileMap): TileSprite[] {
  const sprites = checkTileMap(tileMap).layers.flatMap((layer, index) =>
    layer.enabled && layer.visible ? spritesOf(layer, index) : [],
  );
  const [down, across] = [
    (sprite: TileSprite): number => sprite.transform.origin.y,
    (sprite: TileSprite): number => sprite.coords.x,
  ];
  return sprites.sort((a, b) => a.zIndex - b.zIndex || a.layer - b.layer || down(a) - down(b) || across(a) - across(b));
}

function spritesOf(layer: TileLayer, index: number): TileSprite[] {
  const sprites: TileSprite[] = [];
  forEachCell(layer.cells, (x, y, cell) => {
    const data = dataOfCell(layer, cell);
    if (!data) return;
    const place = (point: Vector2): Vector2 => placePoint(layer, { x, y }, cell, data, point);
    const { texture, normalMap, material, region, textureOffset } = data;
    const origin = place(textureOffset);
    const axis = (dx: number, dy: number): Vector2 => {
      const step = orientPoint({ x: dx, y: dy }, data.textureFlips, ABOUT_CENTER);
      const tip = place({ x: textureOffset.x + step.x, y: textureOffset.y + step.y });
      return { x: tip.x - origin.x, y: tip.y - origin.y };
    };
    sprites.push({
      layer: index,
      coords: { x, y },
      transform: { x: axis(1, 0), y: axis(0, 1), origin },
      texture,
      normalMap,
      material,
      region,
      modulate: data.modulate.map((channel, at) => channel * layer.modulate[at]),
      zIndex: data.zIndex + layer.zIndex,
      occluders: data.occluders.map((ring) => ring.map(place)),
    });
  });
  return sprites;
}
