// Shaders for triangles, lines and discs. All place their vertices in CSS pixels themselves, from an origin near the screen,
// because Pixi's transforms reach the GPU in single precision. Edges are smoothed in the fragment shaders, so no multisampling is
// needed.
import type { Topology, VertexFormat } from 'pixi.js';

export interface Program {
  readonly name: string;
  readonly topology: Topology;
  readonly vertex: string;
  readonly fragment: string;
}

/** A program whose attributes all lie in one buffer. */
export interface BatchProgram extends Program {
  /** In the order in which they lie in a vertex, each with its size in 32-bit words. */
  readonly attributes: readonly (readonly [name: string, format: VertexFormat, words: number])[];
  /** Whether a vertex of the buffer stands for a whole quad. */
  readonly isInstanced?: boolean;
}

export const VERTEX_HEADER = `#version 300 es
uniform mat3 uProjectionMatrix;
uniform vec4 uWorldColorAlpha;
uniform vec4 uColor;
uniform vec4 uAxes;
uniform vec2 uOrigin;
uniform float uPixel;
out vec4 vInk;
vec2 turn(vec2 ground) { return uAxes.xy * ground.x + uAxes.zw * ground.y; }
vec2 toScreen(vec2 ground) { return uOrigin + turn(ground); }
void emit(vec2 screen, vec4 ink) {
  gl_Position = vec4((uProjectionMatrix * vec3(screen, 1.0)).xy, 0.0, 1.0);
  vInk = vec4(ink.rgb * ink.a, ink.a) * uColor * uWorldColorAlpha;
}
`;

export const FRAGMENT_HEADER = `#version 300 es
in vec4 vInk;
out vec4 finalColor;
float cover(float depth) { return clamp(depth + 0.5, 0.0, 1.0); }
`;

export const TRIANGLES: BatchProgram = {
  name: 'triangles',
  topology: 'triangle-list',
  attributes: [
    ['aGround', 'float32x2', 2],
    ['aInk', 'unorm8x4', 1],
  ],
  vertex: `${VERTEX_HEADER}
in vec2 aGround;
in vec4 aInk;
void main() { emit(toScreen(aGround), aInk); }`,
  fragment: `${FRAGMENT_HEADER}
void main() { finalColor = vInk; }`,
};

/** Each line is six equal vertices, which spread into a band of one width at every zoom. */
export const LINES: BatchProgram = {
  name: 'lines',
  topology: 'triangle-list',
  attributes: [
    ['aEnds', 'float32x4', 4],
    ['aWidth', 'float32', 1],
    ['aInk', 'unorm8x4', 1],
  ],
  vertex: `${VERTEX_HEADER}
in vec4 aEnds;
in float aWidth;
in vec4 aInk;
out vec2 vAcross;
void main() {
  int corner = gl_VertexID % 6;
  bool isAtEnd = corner == 2 || corner == 4 || corner == 5;
  float side = corner == 1 || corner == 3 || corner == 5 ? 1.0 : -1.0;
  vec2 along = turn(aEnds.zw - aEnds.xy);
  float span = length(along);
  float reach = 0.5 * aWidth + 0.5 * uPixel;
  vAcross = vec2(side * reach, 0.5 * aWidth) / uPixel;
  emit(toScreen(isAtEnd ? aEnds.zw : aEnds.xy) + side * reach * vec2(-along.y, along.x) / max(span, 1e-9), aInk);
}`,
  fragment: `${FRAGMENT_HEADER}
in vec2 vAcross;
void main() { finalColor = vInk * cover(vAcross.y - abs(vAcross.x)); }`,
};

/** Discs with a darker rim, so that those that touch stay apart, and a chevron that shows the heading. */
export const DISCS: BatchProgram = {
  name: 'discs',
  topology: 'triangle-strip',
  isInstanced: true,
  attributes: [
    ['aCentre', 'float32x2', 2],
    ['aRadii', 'float32x2', 2],
    ['aHeading', 'float32x2', 2],
    ['aInk', 'unorm8x4', 1],
  ],
  vertex: `${VERTEX_HEADER}
in vec2 aCorner;
in vec2 aCentre;
in vec2 aRadii;
in vec2 aHeading;
in vec4 aInk;
out vec2 vPlace;
out vec2 vShape;
void main() {
  float radius = max(aRadii.x * sqrt(abs(uAxes.x * uAxes.w - uAxes.y * uAxes.z)), aRadii.y);
  bool hasHeading = dot(aHeading, aHeading) > 1e-6;
  vec2 ahead = hasHeading ? normalize(turn(aHeading)) : vec2(1.0, 0.0);
  vec2 place = aCorner * (radius + uPixel);
  vPlace = place / radius;
  vShape = vec2(radius / uPixel, hasHeading ? smoothstep(3.5, 6.0, radius) : 0.0);
  emit(toScreen(aCentre) + place.x * ahead + place.y * vec2(-ahead.y, ahead.x), aInk);
}`,
  fragment: `${FRAGMENT_HEADER}
in vec2 vPlace;
in vec2 vShape;
void main() {
  float pixels = vShape.x;
  float depth = (1.0 - length(vPlace)) * pixels;
  float rim = cover(0.1 * pixels - depth) * smoothstep(3.5, 8.0, pixels);
  vec2 arm = vec2(vPlace.x - 0.42, abs(vPlace.y));
  vec2 slant = vec2(-0.7071, 0.7071);
  float fromChevron = length(arm - slant * clamp(dot(arm, slant), 0.0, 0.56));
  float chevron = cover((0.11 - fromChevron) * pixels) * vShape.y;
  finalColor = vec4(vInk.rgb * (1.0 - 0.35 * rim) * (1.0 - 0.72 * chevron), vInk.a) * cover(depth);
}`,
};
