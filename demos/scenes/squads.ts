import {
  AgentStatus,
  addAgents,
  addLink,
  addRegion,
  clearTarget,
  createWorld,
  type FormationOptions,
  getAgentsInBox,
  getNearestAgents,
  setFormationTarget,
  updateAgent,
  type World,
} from 'wayfolk';
import type { Vector2, Vector3 } from 'wayfolk/math';
import type { OverlayShape } from 'wayfolk/pixi';
import { onRelease } from './release.ts';
import type { Scene } from './scene.ts';
import { COLORS, rectangle } from './shapes.ts';

const SHAPES = { block: 'Block', line: 'Line', wedge: 'Wedge', keep: 'As they stand' };
const DRAGS = { select: 'Select', none: 'Pan' };
/** Navigation layers: everybody's ground, the mud, and the footbridge. Tanks pay more for the second and lack the third. */
const [GROUND, MUD, BRIDGE] = [1, 2, 4];
const SOLDIER = { radius: 0.4, maxSpeed: 4, navigationLayers: GROUND | MUD | BRIDGE, groups: ['soldiers'] };
const TANK = {
  radius: 1.1,
  maxSpeed: 3,
  turnSpeed: 2,
  canStrafe: false,
  navigationLayers: GROUND | MUD,
  layerCosts: { 2: 8 },
  groups: ['tanks'],
};
const MIRE = rectangle(18, 12, 27, 28);
const RIVER = [rectangle(36, 9, 42, 44)];
const FOOTBRIDGE = { startPosition: [35.4, 31], endPosition: [42.6, 31] };
/** In pixels: how near to a unit a tap selects it. */
const FINGER = 8;
const TIME_STEP = 1 / 30;

function createField(): World {
  const world = createWorld({ capacity: 128 });
  const wall = [rectangle(52, 12, 53, 24), rectangle(52, 29, 53, 44)];
  addRegion(world, { walkable: [rectangle(0, 0, 72, 44)], blocked: [...RIVER, ...wall, rectangle(60, 8, 64, 12)] });
  addRegion(world, { walkable: [MIRE], navigationLayers: MUD });
  addLink(world, { ...FOOTBRIDGE, capacity: 3, navigationLayers: BRIDGE });
  return world;
}

function addUnits(world: World): number[] {
  const rows = (count: number, columns: number, spacing: number, x: number, y: number): number[][] =>
    Array.from({ length: count }, (_, index) => [x + spacing * (index % columns), y + spacing * Math.floor(index / columns)]);
  return [
    ...addAgents(world, { ...SOLDIER, positions: rows(48, 6, 1.3, 5, 24) }),
    ...addAgents(world, { ...TANK, positions: rows(4, 2, 3.6, 6, 14) }),
  ];
}

function ringAround({ x, y }: Vector2, radius: number): number[][] {
  return Array.from({ length: 12 }, (_, corner) => [
    x + radius * Math.cos((corner * Math.PI) / 6),
    y + radius * Math.sin((corner * Math.PI) / 6),
  ]);
}

export const squads: Scene = {
  title: 'Squads',
  summary:
    'Soldiers and tanks march in formation. Tanks turn before they drive, keep out of the mud and take the ford. ' +
    'The footbridge holds three soldiers, so the back of a long queue goes round.',
  start(panel) {
    const world = createField();
    const units = addUnits(world);
    const { Transform, NavAgent } = world.components;
    const placeOf = (unit: number): Vector2 => ({ x: Transform.x[unit], y: Transform.y[unit] });
    const isHolding = (unit: number): boolean => NavAgent.maxSpeed[unit] === 0;
    let selected = units;
    let slots: { at: Vector3; unit: number }[] = [];
    let frame: [Vector2, Vector2] | undefined;
    let shape: FormationOptions['shape'] = 'block';
    let drag: keyof typeof DRAGS = 'select';

    function march(point: Vector2): void {
      for (const unit of selected) updateAgent(world, unit, { maxSpeed: (NavAgent.canStrafe[unit] ? SOLDIER : TANK).maxSpeed });
      slots = setFormationTarget(world, selected, point, { shape }).map((at, index) => ({ at, unit: selected[index] }));
    }

    panel.choice({ key: 'shape', label: 'Formation', options: SHAPES, initial: 'block', apply: (value) => (shape = value) });
    panel.choice({ key: 'drag', label: 'Drag to', options: DRAGS, initial: drag, apply: (value) => (drag = value) });
    panel.button('Hold position', () => {
      // A unit that cannot move is not pushed aside either: the others go round it.
      for (const unit of selected) {
        clearTarget(world, unit);
        if (NavAgent.status[unit] !== AgentStatus.onLink) updateAgent(world, unit, { maxSpeed: 0 });
      }
      slots = [];
    });
    panel.button('Select all', () => (selected = units));

    function shapes(): OverlayShape[] {
      const isMarching = slots.some(({ unit }) => NavAgent.status[unit] !== AgentStatus.finished);
      const marked = units.filter((unit) => selected.includes(unit) || isHolding(unit));
      const colorOf = (unit: number): number => (selected.includes(unit) ? COLORS.green : COLORS.red);
      return [
        { points: MIRE, color: 0xa97c50, fill: 0.35 },
        ...RIVER.map((points) => ({ points, color: COLORS.blue, fill: 0.25 })),
        ...(isMarching ? slots : []).map(({ at, unit }) => ({
          points: ringAround(at, NavAgent.radius[unit] / 2),
          color: COLORS.amber,
        })),
        ...marked.map((unit) => ({ points: ringAround(placeOf(unit), NavAgent.radius[unit] + 0.2), color: colorOf(unit) })),
        ...(frame ? [{ points: rectangle(frame[0].x, frame[0].y, frame[1].x, frame[1].y), color: COLORS.green, fill: 0.1 }] : []),
      ];
    }

    return {
      world,
      timeStep: TIME_STEP,
      hint: 'Drag to select. Tap the ground to march there.',
      view: { agents: 'group' },
      shapes,
      labels: () => [
        { text: 'mud', at: [22.5, 20] },
        { text: 'bridge for three', at: [39, 40] },
        { text: 'ford', at: [39, 4.5] },
      ],
      status() {
        const crossing = units.filter((unit) => NavAgent.status[unit] === AgentStatus.onLink).length;
        const resting: number[] = [AgentStatus.idle, AgentStatus.finished];
        const marching = units.filter((unit) => !resting.includes(NavAgent.status[unit])).length;
        const holding = units.filter(isHolding).length;
        return `${selected.length} selected, ${marching} marching, ${holding} holding, ${crossing} on the bridge`;
      },
      tap(point, pixel, isOnAgent) {
        const near = getNearestAgents(world, point, {
          maxDistance: isOnAgent ? Infinity : selected.length > 0 ? 0 : FINGER * pixel,
        });
        if (near.length > 0) selected = near;
        else march(point);
        return true;
      },
      grab(start) {
        if (drag === 'none') return undefined;
        onRelease(() => (frame = undefined));
        return (point) => {
          frame = [start, point];
          selected = getAgentsInBox(world, start, point);
        };
      },
    };
  },
};
