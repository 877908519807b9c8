import { type Application, Container, Matrix, type Renderer, RendererType, type WebGLRenderer } from 'pixi.js';
import type { World } from '../components/world.ts';
import { checkEntity, type EntityReference, getReference, isInstanceValid } from '../ecs/entity.ts';
import { checkFinite, checkFunction, checkOptions, invalidArgument, WayfolkError } from '../errors.ts';
import { type Point, readGroundPoint, toWorldPoint } from '../math/point.ts';
import type { Vector2, Vector3 } from '../math/types.ts';
import { meshOf } from '../systems/maps/meshes.ts';
import { LAYERS } from '../world/debug/layer-order.ts';
import { agentsLayer } from '../world/debug/layers/agents.ts';
import { debugPalette } from '../world/debug/palette.ts';
import { agentPosition, frameAlpha, PoseHistory } from '../world/debug/poses.ts';
import { agentsInSight, EVERYWHERE, type Scene } from '../world/debug/scene.ts';
import { changeSettings, levelOf } from '../world/debug/settings.ts';
import { Camera, type FitOptions, readBounds, readPadding } from './camera.ts';
import { CrowdView } from './crowd-view.ts';
import { extentOf } from './extent.ts';
import { watchGestures } from './gestures.ts';
import { Inspector } from './inspector.ts';
import { LayerView, type Painter } from './layer-view.ts';
import { overlayLayer } from './overlay.ts';
import { type Projection, projectionOf, toGround } from './projection.ts';
import { type DebugViewOptions, type DebugViewSettings, defaultViewSettings, VIEW_CHECKS } from './settings.ts';

/** How many pixels a click may miss a body by. */
const PICK_SLOP = 8;

/** The agent that is drawn nearest to a point of the ground, if one is near enough. `scale` is in pixels to a unit. */
function pickAgent(scene: Scene, point: Vector2, scale: number): number | undefined {
  const { world, alpha } = scene;
  let nearest: number | undefined;
  let leastGap = PICK_SLOP / scale;
  for (const agent of agentsInSight(scene)) {
    const { x, y } = agentPosition(world, agent, alpha);
    const gap = Math.hypot(x - point.x, y - point.y) - world.components.NavAgent.radius[agent];
    if (gap <= leastGap) [nearest, leastGap] = [agent, gap];
  }
  return nearest;
}

/** Pixi's own background, which is taken to mean that nobody chose one. */
const BLACK = 0x000000;
/** The settings on which drawings depend that are kept from frame to frame. */
const LASTING: readonly (keyof DebugViewSettings)[] = ['mesh', 'agents', 'map', 'radius', 'floor', 'groups'];

/** A live drawing of a world, from {@link attachDebugView}. Screen points are in CSS pixels from the canvas's corner. */
export class DebugView {
  /** What it draws into, in ground coordinates. Children that you add lie on top, and are not destroyed with it. */
  readonly container = new Container({ label: 'wayfolk-debug-view' });
  private readonly app: Application;
  private readonly world: World;
  private readonly handlers: Pick<DebugViewOptions, 'onTap' | 'onSelect'>;
  private readonly camera: Camera | undefined;
  private readonly poses: PoseHistory;
  private readonly painters: Painter[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private readonly matrix = new Matrix();
  private current: DebugViewSettings;
  private selection: EntityReference | undefined;
  private inspector: Inspector | undefined;
  private isDestroyed = false;

  /** @internal */
  constructor(app: Application, world: World, options: DebugViewOptions) {
    this.current = changeSettings<DebugViewSettings>(world, VIEW_CHECKS, defaultViewSettings(world), options);
    this.app = app;
    this.world = world;
    this.handlers = { onTap: options.onTap, onSelect: options.onSelect };
    this.poses = new PoseHistory(world);
    this.camera = options.parent ? undefined : new Camera(this.container);
    this.addPainters();
    if (this.camera) this.darkenBackground(app.renderer);
    this.listen(app.canvas);
    this.container.onRender = () => this.paint();
    this.container.once('destroyed', () => this.destroy());
    (options.parent ?? app.stage).addChild(this.container);
  }

  /** The settings in force. Change them with `update`. */
  get settings(): Readonly<DebugViewSettings> {
    return this.current;
  }

  /** The agent whose workings are shown, if any. */
  get selected(): number | undefined {
    const { selection, world } = this;
    return selection && isInstanceValid(world, selection) && world.stores.NavAgent.present[selection.entity]
      ? selection.entity
      : undefined;
  }

  /** Changes some settings. */
  update(settings: Partial<DebugViewSettings>): void {
    this.checkAttached('update');
    checkOptions('update', settings, Object.keys(VIEW_CHECKS));
    const before = this.current;
    this.current = changeSettings(this.world, VIEW_CHECKS, before, settings);
    if (LASTING.some((name) => before[name] !== this.current[name])) for (const painter of this.painters) painter.invalidate();
  }

  /** Shows an agent's columns, corridor, neighbours and half-planes, as a click on it does; or with `undefined`, nobody's. */
  select(agent: number | undefined): void {
    this.checkAttached('select');
    if (agent !== undefined) checkEntity(this.world, 'agent', agent, this.world.stores.NavAgent);
    const isSame = agent === undefined ? !this.selection : agent === this.selected;
    this.selection = agent === undefined ? undefined : getReference(this.world, agent);
    if (!isSame) this.handlers.onSelect?.(agent);
  }

  /** The agent that is drawn at a point of the screen, or within a few pixels of it. */
  pick(point: Vector2): number | undefined {
    const { matrix, scale } = this.project('pick');
    return pickAgent(this.sceneOf(), toGround(matrix, readScreenPoint(point)), scale);
  }

  /** The place in the world under a point of the screen, at the height of the floor that is shown, or else at 0. */
  toWorld(point: Vector2): Vector3 {
    const ground = toGround(this.project('toWorld').matrix, readScreenPoint(point));
    return toWorldPoint({ ...ground, height: levelOf(this.current.floor) }, this.world.up);
  }

  /** Where a point of the world lies on the screen. */
  toScreen(point: Point): Vector2 {
    const { x, y } = this.project('toScreen').matrix.apply(readGroundPoint('point', point, this.world.up));
    return { x, y };
  }

  /** The box on the ground round the map, its agents and obstacles, and the curves; undefined if there is none of them. */
  getBounds(): FitOptions['bounds'] {
    this.checkAttached('getBounds');
    return extentOf(this.sceneOf());
  }

  /** Points the view's own camera at a box, and keeps that fitted to the screen until the camera is moved by hand. */
  fit(options: FitOptions = {}): void {
    this.checkAttached('fit');
    checkOptions('fit', options, ['bounds', 'padding']);
    if (!this.camera)
      throw new WayfolkError('invalid-state', 'a view with a parent has no camera to fit: fit the parent to getBounds()');
    const padding = readPadding(options.padding);
    const bounds = options.bounds === undefined ? this.getBounds() : readBounds(options.bounds);
    if (bounds) this.camera.frame(bounds, padding);
  }

  /** Frees all that the view made, and leaves the application and the world as they were. */
  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    for (const painter of this.painters.splice(0)) painter.destroy();
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    this.inspector?.destroy();
    this.inspector = undefined;
    this.selection = undefined;
    this.container.onRender = null;
    this.container.destroy();
  }

  private addPainters(): void {
    const layers = this.container.addChild(new Container({ label: 'layers', eventMode: 'none' }));
    const overlay = overlayLayer(() => this.current.overlay);
    for (const layer of LAYERS) {
      if (layer === agentsLayer) this.painters.push(new LayerView(layers, overlay), new CrowdView(layers, this.world));
      else this.painters.push(new LayerView(layers, layer));
    }
    this.cleanUps.push(() => layers.destroy());
  }

  private darkenBackground({ background }: Renderer): void {
    if (background.color.toNumber() !== BLACK || background.alpha < 1) return;
    background.color = debugPalette.background;
    this.cleanUps.push(() => {
      if (background.color.toNumber() === debugPalette.background) background.color = BLACK;
    });
  }

  private listen(canvas: HTMLCanvasElement): void {
    // An OffscreenCanvas has no pointers.
    if (!canvas.ownerDocument) return;
    const stop = watchGestures(canvas, () => this.app.screen, {
      canMove: () => this.camera !== undefined && this.current.panZoom && this.container.visible,
      move: (from, to, zoom) => this.camera?.move(from, to, zoom),
      tap: (point) => {
        if (!this.container.visible) return;
        const agent = this.pick(point);
        if (this.handlers.onTap?.(this.toWorld(point), agent) !== true && !this.isDestroyed) this.select(agent);
      },
    });
    this.cleanUps.push(stop);
  }

  private checkAttached(call: string): void {
    if (this.isDestroyed) throw new WayfolkError('invalid-state', `${call} cannot be called on a view that has been destroyed`);
  }

  private project(call: string): Projection {
    this.checkAttached(call);
    const { screen, resolution } = this.app.renderer;
    if (this.camera?.isUnset) this.fit();
    this.camera?.update(screen.width, screen.height, this.current.flipY);
    return projectionOf(this.container.getGlobalTransform(this.matrix, false), screen.width, screen.height, resolution);
  }

  private sceneOf(window = EVERYWHERE): Scene {
    const { world, current: settings, poses, selected } = this;
    const mesh = meshOf(world, settings.map, settings.radius);
    return { world, settings, mesh, window, alpha: settings.alpha ?? frameAlpha(world), poses, selected };
  }

  private paint(): void {
    if (this.selection && this.selected === undefined) this.select(undefined);
    if (this.isDestroyed) return;
    this.inspect(this.current.inspector && this.container.visible ? this.selected : undefined);
    if (!this.container.visible) return;
    const projection = this.project('paint');
    if (!(projection.scale > 0)) return;
    const scene = this.sceneOf(projection.window);
    for (const painter of this.painters) painter.paint(scene, projection);
  }

  private inspect(agent: number | undefined): void {
    if (agent === undefined) {
      this.inspector?.destroy();
      this.inspector = undefined;
      return;
    }
    this.inspector ??= new Inspector(this.app.stage);
    this.inspector.show(this.world, agent, this.app.screen);
  }
}

function readScreenPoint(point: Vector2): Vector2 {
  return { x: checkFinite('point.x', point?.x), y: checkFinite('point.y', point?.y) };
}

function checkApplication(app: Application): void {
  if (!app?.renderer || !app.stage) throw invalidArgument('app', 'a Pixi Application whose init() has finished', app);
  if (app.renderer.type === RendererType.WEBGL && (app.renderer as WebGLRenderer).context.webGLVersion === 2) return;
  throw new WayfolkError('unsupported', "the debug view needs WebGL 2: pass preference: 'webgl' to the application's init()");
}

/** Draws a world in a Pixi application, in every frame that the application renders. It never changes the world. */
export function attachDebugView(app: Application, world: World, options: DebugViewOptions = {}): DebugView {
  checkApplication(app);
  if (!world?.stores) throw invalidArgument('world', 'a world from createWorld', world);
  checkOptions('attachDebugView', options, [...Object.keys(VIEW_CHECKS), 'parent', 'onTap', 'onSelect']);
  const { parent, onTap, onSelect } = options;
  if (parent !== undefined && !(parent instanceof Container)) throw invalidArgument('parent', 'a Pixi Container', parent);
  if (onTap !== undefined) checkFunction('onTap', onTap);
  if (onSelect !== undefined) checkFunction('onSelect', onSelect);
  return new DebugView(app, world, options);
}
