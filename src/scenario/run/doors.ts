import { getReference, isInstanceValid } from '../../ecs/entity.ts';
import { checkBoolean, checkName, WayfolkError } from '../../errors.ts';
import { free } from '../../world/free.ts';
import { TIME_SLACK } from '../file/schema.ts';
import { suggest } from '../file/validate.ts';
import { cutOut, forgetFaces } from './floor.ts';
import type { Run } from './state.ts';

/**
 * Opens or closes one of the scenario's doors. Routes follow at the next step, and whoever stands in a closing door steps out.
 */
export function setDoorOpen(run: Run, name: string, open: boolean): void {
  const door = run.doors.get(checkName('name', name));
  if (!door)
    throw new WayfolkError('not-found', `there is no door ${JSON.stringify(name)}: ${suggest(name, [...run.doors.keys()])}`);
  if (checkBoolean('open', open) === door.open) return;
  const { world } = run;
  if (door.obstacle && isInstanceValid(world, door.obstacle)) free(world, door.obstacle.entity);
  door.obstacle = open ? undefined : getReference(world, cutOut(world, door.polygon, run.state.heights.bandOf(door.polygon)));
  const last = door.closures.at(-1);
  if (!open) door.closures.push([run.time, null]);
  else if (last?.[0] === run.time) door.closures.pop();
  else if (last) last[1] = run.time;
  door.open = open;
  forgetFaces(world);
  run.state.stillness = undefined;
}

/** Carries out the events whose time has come. */
export function applyEvents(run: Run): void {
  const { events } = run.state;
  for (let event = events.at(-1); event && event.time <= run.time + TIME_SLACK; event = events.at(-1)) {
    events.pop();
    if (event.close !== undefined) setDoorOpen(run, event.close, false);
    if (event.open !== undefined) setDoorOpen(run, event.open, true);
  }
}
