import { raise } from '../../components/events.ts';
import { stopBit, type World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { clamp, fposmod } from '../../math/scalar.ts';
import { Followers } from './follow-paths.ts';
import { placeFollowers } from './poses.ts';
import { batchOfOne, listTracks, nextBatch, type Tracks } from './tracks.ts';

/** Brings any progress onto a curve. As in Godot, whole laps end at the end, and only 0 itself is the start. */
function fitProgress(progress: number, length: number, loops: boolean): number {
  if (progress === 0 || length === 0 || Number.isNaN(progress)) return 0;
  return loops ? fposmod(progress, length) || length : clamp(progress, 0, length);
}

/** The rare case of a step: a follower is at an end of its curve or reaches one, or has had its columns put out of range. */
function advanceAtEnds(world: World, follower: number, length: number, dt: number): void {
  const { progress, speed, loop } = world.components.PathFollow;
  const loops = loop[follower] !== 0;
  const from = fitProgress(progress[follower], length, loops);
  const to = from + speed[follower] * dt;
  const moves = to !== from && Number.isFinite(to) && length > 0;
  progress[follower] = moves ? fitProgress(to, length, loops) : from;
  if (!moves) return;
  if (loops) {
    // An end counts when it is reached, and not again when it is left.
    const laps =
      to > from ? Math.floor(to / length) - Math.floor(from / length) : Math.ceil(to / length) - Math.ceil(from / length);
    if (laps !== 0) raise(world, 'lapCompleted', follower, { laps });
  } else if (progress[follower] !== from && (to <= 0 || to >= length)) {
    raise(world, 'endReached', follower, { atStart: to <= 0 });
  }
}

/** Moves followers on by their speed, and leaves the progress of each on its curve. */
function advanceFollowers(world: World, { start, end, curves, trackOf }: Tracks, dt: number): void {
  const { progress, progressRatio, speed, loop } = world.components.PathFollow;
  const { stops } = world.stores.Transform.hidden;
  const stopped = stopBit(world);
  for (let follower = start, row = 0; follower < end; follower++, row++) {
    const track = trackOf[row];
    if (track < 0) continue;
    const { length } = curves[track];
    const time = stops[follower] & stopped ? 0 : dt;
    const from = progress[follower];
    const to = from + speed[follower] * time;
    const isOnCurve = from >= 0 && from <= length;
    if (isOnCurve && to > 0 && to < length) {
      progress[follower] = to;
      progressRatio[follower] = to / length;
      continue;
    }
    const isWaiting = to === from || (loop[follower] === 0 && from === (to > from ? length : 0));
    if (!(isOnCurve && isWaiting)) advanceAtEnds(world, follower, length, time);
    progressRatio[follower] = length > 0 ? progress[follower] / length : 0;
  }
}

/** A follower that is paused makes no progress, but still keeps to a curve that is edited. */
function move(world: World, dt: number): void {
  const tracks = listTracks(world);
  while (nextBatch(world, tracks)) {
    advanceFollowers(world, tracks, dt);
    placeFollowers(world, tracks);
  }
}

function settle(world: World, follower: number): void {
  const tracks = batchOfOne(world, follower);
  advanceFollowers(world, tracks, 0);
  placeFollowers(world, tracks);
}

/** To be called by whatever can bring a path or a follower into a world. */
export function enableFollowers(world: World): void {
  Object.assign(use(world, Followers), { move, settle });
}
