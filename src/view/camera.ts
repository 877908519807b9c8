import type { Container } from 'pixi.js';
import { checkFinite, checkNonNegative, checkOptions, invalidArgument } from '../errors.ts';
import type { Bounds } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';

/** What `DebugView.fit` takes. */
export interface FitOptions {
  /** A box on the ground. By default, the one round all that the view shows. */
  bounds?: { minX: number; minY: number; maxX: number; maxY: number };
  /** Pixels to leave free, all round or at each side. 24 by default. */
  padding?: number | { top?: number; right?: number; bottom?: number; left?: number };
}

type Padding = Record<'top' | 'right' | 'bottom' | 'left', number>;

const SIDES = ['top', 'right', 'bottom', 'left'] as const;
const DEFAULT_PADDING = 24;
/** How far a user may zoom out from the last fit, and in. */
const FARTHEST_ZOOM = 1 / 1024;
const NEAREST_ZOOM = 65_536;

export function readPadding(padding: FitOptions['padding'] = DEFAULT_PADDING): Padding {
  if (typeof padding !== 'number') checkOptions('padding', padding, SIDES);
  const [top, right, bottom, left] = SIDES.map((side) =>
    checkNonNegative('padding', typeof padding === 'number' ? padding : (padding[side] ?? DEFAULT_PADDING)),
  );
  return { top, right, bottom, left };
}

export function readBounds(bounds: Bounds): Bounds {
  const [minX, minY, maxX, maxY] = (['minX', 'minY', 'maxX', 'maxY'] as const).map((side) =>
    checkFinite(`bounds.${side}`, bounds?.[side]),
  );
  if (minX > maxX || minY > maxY) throw invalidArgument('bounds', 'a box whose minima do not exceed its maxima', bounds);
  return { minX, minY, maxX, maxY };
}

/** Pans and zooms a container. It keeps a box fitted to the screen, through resizes, until it is moved by hand. */
export class Camera {
  private readonly container: Container;
  private framing: { bounds: Bounds; padding: Padding } | undefined;
  private fittedScale = 1;
  private hasMoved = false;

  constructor(container: Container) {
    this.container = container;
  }

  /** Whether it has been neither fitted nor moved. */
  get isUnset(): boolean {
    return !this.framing && !this.hasMoved;
  }

  frame(bounds: Bounds, padding: Padding): void {
    this.framing = { bounds, padding };
    this.hasMoved = false;
  }

  move(from: Vector2, to: Vector2, zoom: number): void {
    const { position, scale } = this.container;
    const wanted = Math.min(NEAREST_ZOOM, Math.max(FARTHEST_ZOOM, (zoom * scale.x) / this.fittedScale));
    const factor = (wanted * this.fittedScale) / scale.x;
    position.set(to.x + factor * (position.x - from.x), to.y + factor * (position.y - from.y));
    scale.set(factor * scale.x, factor * scale.y);
    this.hasMoved = true;
  }

  update(width: number, height: number, flipY: boolean): void {
    const { position, scale } = this.container;
    if (flipY !== scale.y < 0) {
      scale.y = -scale.y;
      position.y = height - position.y;
    }
    if (!this.framing || this.hasMoved) return;
    const { minX, minY, maxX, maxY } = this.framing.bounds;
    const { top, right, bottom, left } = this.framing.padding;
    const [roomX, roomY] = [Math.max(1, width - left - right), Math.max(1, height - top - bottom)];
    const fitting = Math.min(roomX / (maxX - minX), roomY / (maxY - minY));
    this.fittedScale = Number.isFinite(fitting) ? fitting : scale.x;
    scale.set(this.fittedScale, flipY ? -this.fittedScale : this.fittedScale);
    position.set(left + (roomX - scale.x * (minX + maxX)) / 2, top + (roomY - scale.y * (minY + maxY)) / 2);
  }
}
