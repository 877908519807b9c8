/** The colours of debug drawings, as 0xRRGGBB, for legends. Ground is dark and grey, so that colour is left to what moves. */
export const debugPalette = {
  background: 0x0e1218,
  /** Regions or islands, in turn. The first is also ground of cost 1. */
  ground: [0x202b3a, 0x1e3634, 0x322b45, 0x3a3226, 0x263822, 0x3d2734, 0x1d3547, 0x36382a],
  /** Ground that costs an eighth, 1, and eight times as much. */
  cost: [0x1b5a55, 0x202b3a, 0x7a4523],
  edge: 0x8fa6c8,
  border: 0x6d819e,
  connection: 0xe58bd8,
  link: 0xffd166,
  /** A link with an end that finds no ground. */
  broken: 0xff5470,
  disabled: 0x66707e,
  obstacle: 0xf2915a,
  speedArea: 0xb7a6ff,
  wallTile: 0x46536a,
  curve: 0xa993ff,
  follower: 0xf1ecff,
  path: 0x8fd0ff,
  exit: 0x5fe0a0,
  index: 0x4fd1c5,
  selection: 0xffffff,
  neighbor: 0xffd166,
  halfPlane: 0xff6b81,
  text: 0xd5deeb,
  /** From standing to `maxSpeed`. */
  speed: [0xf2557a, 0xff9161, 0xffd772, 0x86e8bd, 0x5cc4ff],
  /** From empty ground to ground that is covered with bodies. */
  density: [0x2a2f8f, 0x6a2fa8, 0xc23f8c, 0xf7804a, 0xffe58a],
  /** Groups, in turn. */
  groups: [0x5cc4ff, 0xff9161, 0x7ee0a3, 0xf27ab8, 0xffd772, 0xa993ff, 0x4fd1c5, 0xc9e265],
  ungrouped: 0x9aa8bc,
  /** By the names of `AgentStatus`. */
  state: {
    idle: 0x9aa8bc,
    manual: 0xa993ff,
    planning: 0xffd772,
    moving: 0x5cc4ff,
    stuck: 0xff5470,
    onLink: 0xff9161,
    finished: 0x7ee0a3,
    invalid: 0xff2bd6,
  },
} as const;

/** A colour with its opacity, as one 32-bit word whose bytes in memory are red, green, blue and alpha. */
export type Ink = number;

export function ink(color: number, opacity = 1): Ink {
  return (color >> 16) | (color & 0xff00) | ((color & 0xff) << 16) | (Math.round(255 * opacity) << 24);
}

export function mixColors(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 0xff) * (1 - share) + ((to >> shift) & 0xff) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** The colour at a place from 0 to 1 along evenly spaced stops. */
export function sampleRamp(stops: readonly number[], place: number): number {
  const scaled = (place > 0 ? Math.min(place, 1) : 0) * (stops.length - 1);
  const index = Math.min(Math.floor(scaled), stops.length - 2);
  return mixColors(stops[index], stops[index + 1], scaled - index);
}
