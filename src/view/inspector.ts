import { Container, Sprite, Text, Texture } from 'pixi.js';
import { AgentStatus } from '../components/nav-agent.ts';
import type { World } from '../components/world.ts';
import { describeEntity } from '../world/debug/describe.ts';
import { debugPalette } from '../world/debug/palette.ts';

const MARGIN = 10;
const PADDING = 10;
const LINE_HEIGHT = 13;
const FONT = { fontFamily: ['ui-monospace', 'Menlo', 'Consolas', 'DejaVu Sans Mono', 'monospace'], fontSize: 11 };
/** Characters for a name with its value. */
const LINE_LENGTH = 32;
/** Drawing text is slow, and faster figures cannot be read. */
const MILLISECONDS_SHOWN = 200;

function format(component: string, field: string, value: number): string {
  const status = component === 'NavAgent' && field === 'status' && Object.entries(AgentStatus).find(([, code]) => code === value);
  return status ? status[0] : String(+value.toFixed(3));
}

function linesOf(world: World, agent: number): string[] {
  const lines = [`Agent ${agent}`];
  for (const [component, fields] of Object.entries(describeEntity(world, agent))) {
    lines.push('', component.toUpperCase());
    for (const [field, value] of Object.entries(fields)) {
      lines.push(`${field} ${format(component, field, value).padStart(LINE_LENGTH - field.length - 1)}`);
    }
  }
  return lines;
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
