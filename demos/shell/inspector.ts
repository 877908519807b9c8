import { AgentStatus, describeEntity, type World } from 'wayfolk';
import { byId, element } from './dom.ts';

const STATUS_NAMES = new Map<number, string>(Object.entries(AgentStatus).map(([name, code]) => [code, name]));

/** Lists the columns of the selected agent in the panel, or hides the list if there is none. */
export function showInspector(world: World, agent: number | undefined): void {
  byId('inspector').hidden = agent === undefined;
  if (agent === undefined) return;
  const status = STATUS_NAMES.get(world.components.NavAgent.status[agent]);
  byId('inspected').textContent = `Agent ${agent}: ${status}`;
  const rows = Object.entries(describeEntity(world, agent)).flatMap(([component, fields]) =>
    Object.entries(fields).flatMap(([field, value]) => [
      element('dt', {}, `${component}.${field}`),
      element('dd', {}, `${+value.toFixed(3)}`),
    ]),
  );
  byId('columns').replaceChildren(...rows);
}
