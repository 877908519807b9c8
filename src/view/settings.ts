import type { Container } from 'pixi.js';
import type { World } from '../components/world.ts';
import { checkBoolean } from '../errors.ts';
import type { Vector3 } from '../math/types.ts';
import { type Checks, DEBUG_CHECKS, type DebugSettings, defaultDebugSettings } from '../world/debug/settings.ts';
import { checkOverlay, type OverlayShape } from './overlay.ts';

/** What can be changed while a view is attached. */
export interface DebugViewSettings extends DebugSettings {
  /** Whether the selected agent's columns are shown in a panel. True by default. */
  inspector: boolean;
  /** Whether dragging, the wheel and pinching move the view's own camera. True by default. */
  panZoom: boolean;
  /** Makes the view's own camera point the second ground axis up the screen, as floor plans do. False by default. */
  flipY: boolean;
  /** Shapes of your own. Hand in a new list to change them. */
  overlay: readonly OverlayShape[];
}

/** What {@link attachDebugView} takes. */
export interface DebugViewOptions extends Partial<DebugViewSettings> {
  /** A container in the world's ground coordinates, which you pan and zoom. Without one the view has a camera of its own. */
  parent?: Container;
  /** Called for a click or a tap, with the agent there, if any. Return true to keep the selection as it is. */
  onTap?(point: Vector3, agent: number | undefined): unknown;
  /** Called when the selection changes, also because the agent has been freed. */
  onSelect?(agent: number | undefined): void;
}

export const VIEW_CHECKS: Checks<DebugViewSettings> = {
  ...DEBUG_CHECKS,
  inspector: checkBoolean,
  panZoom: checkBoolean,
  flipY: checkBoolean,
  overlay: checkOverlay,
};

export function defaultViewSettings(world: World): DebugViewSettings {
  return { ...defaultDebugSettings(world), inspector: true, panZoom: true, flipY: false, overlay: [] };
}
