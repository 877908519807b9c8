import { Container, Sprite, Text, Texture } from 'pixi.js';
import { AgentStatus } from '../components/nav-agent.ts';
import type { World } from '../components/world.ts';
import { describeEntity } from '../world/debug/describe.ts';
import { debugPalette } from '../world/debug/palette.ts';

const MARGIN = 10;
const PADDING = 10;
const LINE_HEIGHT = 12;
const FONT = { fontFamily: ['ui-monospace', 'Menlo', 'Consolas', 'DejaVu Sans Mono', 'monospace'], fontSize: 10 };
/** Characters for a name with its value. */
const LINE_LENGTH = 34;
/** Drawing text is slow, and faster figures cannot be read. */
const MILLISECONDS_SHOWN = 200;

/** Fields that make up a vector, which share a line. */
const VECTORS: readonly (readonly string[])[] = [
  ['x', 'y', 'z'],
  ['qx', 'qy', 'qz', 'qw'],
  ['sx', 'sy', 'sz'],
  ['targetX', 'targetY', 'targetZ'],
  ['wantedX', 'wantedY', 'wantedZ'],
];

function lineOf(fields: Record<string, number>, field: string): string[] {
  const vector = VECTORS.find((parts) => parts.includes(field) && parts.every((part) => part in fields)) ?? [field];
  if (field !== vector[0]) return [];
  const name =
    field +
    vector
      .slice(1)
      .map((part) => part.at(-1))
      .join('');
  const values = vector.map((part) => +fields[part].toFixed(vector.length > 1 ? 2 : 3)).join(' ');
  return [`  ${name} ${values.padStart(LINE_LENGTH - name.length - 3)}`];
}

function linesOf(world: World, agent: number): string[] {
  const status = Object.entries(AgentStatus).find(([, code]) => code === world.components.NavAgent.status[agent]);
  const sections = Object.entries(describeEntity(world, agent)).flatMap(([component, fields]) => [
    component,
    ...Object.keys(fields).flatMap((field) => lineOf(fields, field)),
  ]);
  return [`Agent ${agent}: ${status?.[0]}`, '', ...sections];
}

/** Sets lines in as few columns of even length as have at most `most` lines. */
function inColumns(lines: readonly string[], most: number): string {
  const rows = Math.ceil(lines.length / Math.ceil(lines.length / Math.max(1, most)));
  const row = (first: number): string[] => lines.filter((_, index) => index % rows === first);
  const join = (cells: string[]): string => cells.map((cell) => cell.padEnd(LINE_LENGTH)).join('   ');
  return Array.from({ length: rows }, (_, first) => join(row(first)).trimEnd()).join('\n');
}

/** A panel in the screen's corner with the columns of one agent. */
export class Inspector {
  private readonly panel = new Container({ label: 'wayfolk-inspector', eventMode: 'none', x: MARGIN, y: MARGIN });
  private readonly backing = new Sprite({ texture: Texture.WHITE, tint: debugPalette.background, alpha: 0.9 });
  private readonly text = new Text({
    style: { ...FONT, lineHeight: LINE_HEIGHT, fill: debugPalette.text },
    x: PADDING,
    y: PADDING,
  });
  private readonly stage: Container;
  private shown = { agent: -1, at: -Infinity };

  constructor(stage: Container) {
    this.stage = stage;
    stage.addChild(this.panel).addChild(this.backing, this.text);
  }

  show(world: World, agent: number, screen: { width: number; height: number }): void {
    const { panel, backing, text } = this;
    const at = performance.now();
    if (agent !== this.shown.agent || at - this.shown.at >= MILLISECONDS_SHOWN) {
      this.shown = { agent, at };
      text.text = inColumns(linesOf(world, agent), Math.floor((screen.height - 2 * (MARGIN + PADDING)) / LINE_HEIGHT));
      backing.setSize(text.width + 2 * PADDING, text.height + 2 * PADDING);
    }
    // The stage itself may be what is panned and zoomed.
    const fitting = Math.min(1, (screen.width - 2 * MARGIN) / backing.width);
    const toStage = this.stage.getGlobalTransform().invert();
    panel.position.copyFrom(toStage.apply({ x: MARGIN, y: MARGIN }));
    panel.scale.set(fitting * toStage.a, fitting * toStage.d);
  }

  destroy(): void {
    this.panel.destroy({ children: true, style: true });
  }
}
