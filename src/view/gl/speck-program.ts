import { debugPalette } from '../../world/debug/palette.ts';
import { FRAGMENT_HEADER, type Program, VERTEX_HEADER } from './programs.ts';

/** An entity's flags are one byte: whether it is an agent, whether the last step moved it, and above those its shade. */
export const MOVED_SHIFT = 1;
export const SHADE_SHIFT = 2;
export const MOST_COLORS = 16;
/** However far away an agent is, it is drawn fainter, with a radius of this many CSS pixels and as many of the screen's own. */
const LEAST_RADIUS = 0.58;
const LAST_STOP = debugPalette.speed.length - 1;

/** One point for each entity, from the world's columns as they lie in memory. Those not to be shown are put off the screen. */
export const SPECKS: Program = {
  name: 'specks',
  topology: 'point-list',
  vertex: `${VERTEX_HEADER}
in uvec2 aX;
in uvec2 aY;
in uvec2 aHeight;
in float aHeightOffset;
in float aVelocityX;
in float aVelocityY;
in float aRadius;
in float aMaxSpeed;
in uint aMap;
in uvec2 aFlags;
uniform vec2 uCenter;
uniform vec2 uFloor;
uniform float uMap;
uniform float uLag;
uniform float uNearRadius;
uniform float uIsBySpeed;
uniform vec3 uColors[${MOST_COLORS}];
out float vRadius;

// A double less a float near it. The double is taken apart into the float that its leading bits make, and a remainder.
float difference(uvec2 bits, float centre) {
  int exponent = int((bits.y >> 20) & 0x7ffu) - 1023;
  if (exponent < -60) return -centre;
  if (exponent > 60) return 1e30;
  uint power = (bits.y & 0x80000000u) | (uint(exponent + 127) << 23);
  float leading = uintBitsToFloat(power | ((bits.y & 0xfffffu) << 3) | (bits.x >> 29));
  float remainder = float(bits.x & 0x1fffffffu) * uintBitsToFloat(power - (52u << 23));
  // The max() keeps a compiler from adding the two parts up first.
  return max(leading - centre, -1e30) + remainder;
}

bool isWithin(float value, vec2 range) { return value >= range.x && value < range.y; }

vec3 colorOf(uint shade, vec2 velocity) {
  if (uIsBySpeed == 0.0) return uColors[shade];
  float place = ${LAST_STOP}.0 * min(1.0, length(velocity) / max(aMaxSpeed, 1e-20));
  int stop = clamp(int(place), 0, ${LAST_STOP - 1});
  return mix(uColors[stop], uColors[stop + 1], place - float(stop));
}

void main() {
  bool isOnFloor = uFloor.x > uFloor.y || isWithin(difference(aHeight, aHeightOffset), uFloor);
  bool isOnMap = uMap == 0.0 || aMap == 0u || float(aMap) == uMap;
  vec2 velocity = vec2(aVelocityX, aVelocityY);
  vec2 ground = vec2(difference(aX, uCenter.x), difference(aY, uCenter.y));
  if (((aFlags.x >> ${MOVED_SHIFT}) & 1u) != 0u) ground -= uLag * velocity;
  float radius = aRadius * sqrt(abs(uAxes.x * uAxes.w - uAxes.y * uAxes.z));
  float least = ${LEAST_RADIUS} * (1.0 + uPixel);
  vRadius = max(radius, least) / uPixel;
  gl_PointSize = 2.0 * vRadius + 1.0;
  emit(toScreen(ground), vec4(colorOf(aFlags.x >> ${SHADE_SHIFT}, velocity), mix(0.6, 1.0, min(1.0, radius / least))));
  if ((aFlags.x & 1u) == 0u || !isOnFloor || !isOnMap || !(aRadius < uNearRadius)) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = 1.0;
  }
}`,
  fragment: `${FRAGMENT_HEADER}
in float vRadius;
void main() { finalColor = vInk * cover(vRadius - length(gl_PointCoord - 0.5) * (2.0 * vRadius + 1.0)); }`,
};
