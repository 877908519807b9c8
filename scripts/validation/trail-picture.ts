// Draws sets of trails side by side, as SVG in centimetres.
import type { Experiment, Trail } from './replays.ts';

export interface Panel {
  caption: string;
  experiment: Experiment;
  trails: readonly Trail[];
}

/** To keep the file small, only so many trails are drawn, with points at least so many seconds apart. */
const MAX_TRAILS = 120;
const INTERVAL = 0.39;
const PIXELS_WIDE = 880;

function pathOf(trail: Trail): string {
  let due = -Infinity;
  const points = trail.flatMap(({ time, x, y }) => {
    if (time < due) return [];
    due = time + INTERVAL;
    return [[Math.round(100 * x), Math.round(-100 * y)]];
  });
  const moves = points.slice(1).map(([x, y], index) => `${x - points[index][0]} ${y - points[index][1]}`);
  return `M${points[0].join(' ')}l${moves.join(' ').replaceAll(' -', '-')}`;
}

/** Those who take the first of two exits are red. */
function drawPanel({ experiment: { walkable, exits }, trails }: Panel): string {
  const floor = walkable.map((ring) => `M${ring.map(([x, y]) => `${Math.round(100 * x)} ${Math.round(-100 * y)}`).join(' ')}z`);
  const stride = Math.ceil(trails.length / MAX_TRAILS);
  const paths = trails
    .filter((_, index) => index % stride === 0)
    .map((trail) => {
      const isRed = exits.length > 1 && trail[trail.length - 1].x < trail[0].x;
      return `<path${isRed ? ' stroke="#c0392b"' : ''} d="${pathOf(trail)}"/>`;
    });
  return `<path fill="#fff" stroke="none" d="${floor.join('')}"/>\n${paths.join('\n')}`;
}

/** The panels share one scale, and the extent of the first. */
export function drawTrails(panels: readonly Panel[]): string {
  const corners = panels[0].experiment.walkable.flat();
  const [xs, ys] = [corners.map(([x]) => 100 * x), corners.map(([, y]) => -100 * y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)].map(Math.round);
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top].map(Math.round);
  const pixel = Math.max((panels.length * width) / (PIXELS_WIDE - 16 * (panels.length + 1)), height / 480);
  const gap = Math.round(16 * pixel);
  const [allWide, allHigh] = [panels.length * (width + gap) + gap, height + 3 * gap];
  const groups = panels.map((panel, index) => {
    const x = gap + index * (width + gap);
    const caption = `<text x="${x + width / 2}" y="${Math.round(1.4 * gap)}">${panel.caption}</text>`;
    const pen = `fill="none" stroke="#1f4e9c" stroke-opacity=".45" stroke-width="${(0.8 * pixel).toFixed(1)}"`;
    return `${caption}\n<g transform="translate(${x - left} ${2 * gap - top})" ${pen}>\n${drawPanel(panel)}\n</g>`;
  });
  const size = `width="${Math.round(allWide / pixel)}" viewBox="0 0 ${allWide} ${allHigh}"`;
  const font = `font-family="sans-serif" font-size="${Math.round(13 * pixel)}" text-anchor="middle"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}>`,
    `<title>${panels.map(({ caption }) => caption).join('; ')}</title>`,
    '<rect width="100%" height="100%" fill="#d5d9de"/>',
    ...groups,
    '</svg>\n',
  ].join('\n');
}
