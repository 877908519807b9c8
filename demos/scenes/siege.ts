import { getAgentsInRadius, pushAgent, setTarget } from 'wayfolk';
import { type Vector2, vec2 } from 'wayfolk/math';
import { onRelease } from './release.ts';
import type { Scene } from './scene.ts';
import { COLORS } from './shapes.ts';
import { BLOCK, type Cell, cellAt, ringOf, Siege, TIME_STEP } from './siege-game.ts';

const TOOLS = { build: 'Put up walls', demolish: 'Take down walls', none: 'Pan' };
const SHOCK_RADIUS = 14;
/** Milliseconds for which a wall that was refused stays red. */
const REFUSAL_TIME = 1500;

/** The cells along a stroke, each sharing a side with the last, so that the wall has no gaps. */
function cellsBetween(from: Vector2, to: Vector2): Cell[] {
  const [cells, end] = [[cellAt(from)], cellAt(to)];
  const [width, height] = [Math.abs(end.column - cells[0].column), Math.abs(end.row - cells[0].row)];
  for (let [across, up] = [0, 0]; across < width || up < height; ) {
    if ((across + 0.5) * height < (up + 0.5) * width) across++;
    else up++;
    cells.push({
      column: cells[0].column + across * Math.sign(end.column - cells[0].column),
      row: cells[0].row + up * Math.sign(end.row - cells[0].row),
    });
  }
  return cells;
}

function shock(game: Siege): void {
  const { world, player, playerPosition } = game;
  const { x, y } = world.components.Transform;
  for (const agent of getAgentsInRadius(world, playerPosition, SHOCK_RADIUS, { filter: (other) => other !== player })) {
    const away = vec2.subtract({ x: x[agent], y: y[agent] }, playerPosition);
    const distance = Math.max(0.1, vec2.length(away));
    // Areas are kept, so that those who are thrown back do not pile up.
    const share = Math.hypot(distance, SHOCK_RADIUS / 2) / distance - 1;
    pushAgent(world, agent, [share * away.x, share * away.y]);
  }
}

export const siege: Scene = {
  title: 'Siege',
  summary:
    'A horde chases you, and finds its way round each wall as you put it up. ' +
    'A wall that would shut it out altogether is refused.',
  start(panel) {
    const count = panel.slider({ key: 'count', label: 'Horde', initial: 10_000, min: 1000, max: 20_000, step: 1000 });
    const game = new Siege(count);
    let tool: keyof typeof TOOLS = 'build';
    panel.choice({ key: 'tool', label: 'Drag to', options: TOOLS, initial: tool, apply: (value) => (tool = value) });
    panel.button('Throw them back', () => shock(game));

    let plan = { cells: [] as Cell[], seals: false, shownUntil: 0 };
    const isRefused = (): boolean => plan.seals && performance.now() < plan.shownUntil;

    function sketch(from: Vector2, to: Vector2): void {
      const cells = cellsBetween(from, to).filter((cell) => game.isPlot(cell));
      if (plan.shownUntil === Infinity && JSON.stringify(cells) === JSON.stringify(plan.cells)) return;
      plan = { cells, seals: cells.length > 0 && game.wouldSeal(cells), shownUntil: Infinity };
    }

    function place(isWanted: boolean): void {
      // The player may have run on since the wall was sketched.
      const seals = isWanted && plan.shownUntil === Infinity && plan.cells.length > 0 && game.wouldSeal(plan.cells);
      if (isWanted && plan.shownUntil === Infinity && !seals) game.build(plan.cells);
      plan = { cells: plan.cells, seals, shownUntil: seals ? performance.now() + REFUSAL_TIME : 0 };
    }

    return {
      world: game.world,
      timeStep: TIME_STEP,
      hint: 'Tap to run. Drag to put up a wall; drag from a wall to take it down.',
      view: { agents: 'group' },
      status() {
        const near = getAgentsInRadius(game.world, game.playerPosition, 2 * BLOCK).length - 1;
        if (isRefused()) return 'That wall would shut them out';
        return `${count.toLocaleString('en')} chasing, ${near.toLocaleString('en')} upon you, ${game.wallCount} blocks of wall`;
      },
      shapes() {
        const color = plan.seals ? COLORS.red : COLORS.green;
        return performance.now() < plan.shownUntil ? plan.cells.map((cell) => ({ points: ringOf(cell), color, fill: 0.6 })) : [];
      },
      labels: () => [{ text: '', at: game.playerPosition, isMarker: true }],
      tap(point) {
        if (game.hasWall(cellAt(point))) game.demolish(cellAt(point));
        else setTarget(game.world, game.player, point);
        return true;
      },
      grab(start) {
        if (tool === 'none') return undefined;
        if (tool === 'build' && !game.hasWall(cellAt(start))) {
          onRelease(place);
          return (point) => sketch(start, point);
        }
        let last = start;
        return (point) => {
          for (const cell of cellsBetween(last, point)) game.demolish(cell);
          last = point;
        };
      },
    };
  },
};
