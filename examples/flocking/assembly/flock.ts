// The system of ../flock.ts in AssemblyScript, line for line. It works on the world's own columns, with no copy.
import { Bird, rows, Transform } from './columns.ts';
import { ALIGNMENT, COHESION, HOMING, SEPARATION, SIGHT, SPEED } from './rules.ts';

function read(column: usize, entity: i32): f64 {
  return load<f64>(column + 8 * entity);
}

function write(column: usize, entity: i32, value: f64): void {
  store<f64>(column + 8 * entity, value);
}

function isBird(entity: i32): bool {
  return load<u8>(Bird.present + entity) !== 0;
}

function steer(bird: i32): void {
  let sumX = 0.0;
  let sumY = 0.0;
  let seen = 0;
  for (let other = 0; other < rows; other++) {
    if (!isBird(other)) continue;
    const dx = read(Transform.x, other) - read(Transform.x, bird);
    const dy = read(Transform.y, other) - read(Transform.y, bird);
    const squared = dx * dx + dy * dy;
    if (squared === 0 || squared > SIGHT * SIGHT) continue;
    const pull = COHESION - SEPARATION / squared;
    sumX += pull * dx + ALIGNMENT * (read(Bird.vx, other) - read(Bird.vx, bird));
    sumY += pull * dy + ALIGNMENT * (read(Bird.vy, other) - read(Bird.vy, bird));
    seen++;
  }
  write(Bird.ax, bird, sumX / Math.max(1, seen) - HOMING * read(Transform.x, bird));
  write(Bird.ay, bird, sumY / Math.max(1, seen) - HOMING * read(Transform.y, bird));
}

function fly(bird: i32, dt: f64): void {
  const vx = read(Bird.vx, bird) + read(Bird.ax, bird) * dt;
  const vy = read(Bird.vy, bird) + read(Bird.ay, bird) * dt;
  const speed = Math.sqrt(vx * vx + vy * vy);
  if (speed === 0) return;
  write(Bird.vx, bird, (vx * SPEED) / speed);
  write(Bird.vy, bird, (vy * SPEED) / speed);
  write(Transform.x, bird, read(Transform.x, bird) + read(Bird.vx, bird) * dt);
  write(Transform.y, bird, read(Transform.y, bird) + read(Bird.vy, bird) * dt);
}

export function flock(dt: f64): void {
  for (let bird = 0; bird < rows; bird++) if (isBird(bird)) steer(bird);
  for (let bird = 0; bird < rows; bird++) if (isBird(bird)) fly(bird, dt);
}
