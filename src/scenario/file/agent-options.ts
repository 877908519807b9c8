import * as z from 'zod';
import { NavAgent } from '../../components/nav-agent.ts';
import { type Field, type Fields, optionNames, resolveOptions } from '../../ecs/field.ts';
import { reasonOf } from '../../formats/input/source.ts';
import type { AgentSettings } from '../../world/agents.ts';
import { type Distribution, distribution, rangeOf } from './distribution.ts';

/** The options that may differ within a group. */
export const DRAWN_OPTIONS = ['radius', 'maxSpeed', 'timeGap'] as const;

type DrawnOption = (typeof DRAWN_OPTIONS)[number];

/** A group's `agent`: the options of `addAgent`, some of which may be distributions. */
export type GroupAgentOptions = Omit<AgentSettings, DrawnOption | 'map' | 'layerCosts'> & {
  [Name in DrawnOption]?: Distribution;
};

const fields: Fields = NavAgent.fields;

/** Why the world would refuse this value, if it would. */
function refusalOf(field: Field, value: unknown): string | undefined {
  try {
    field.parse?.('', value);
    return undefined;
  } catch (error) {
    return reasonOf(error).trim();
  }
}

function typeOf(name: string): z.ZodType {
  if (name === 'model') return z.enum(['orca', 'pedestrian']);
  if (refusalOf(fields[name], true) === undefined) return z.boolean();
  return refusalOf(fields[name], 1) === undefined ? z.number() : z.string();
}

function fixedOption(name: string): z.ZodType {
  return typeOf(name).superRefine((value, context) => {
    const message = refusalOf(fields[name], value);
    if (message) context.addIssue({ code: 'custom', message });
  });
}

function drawnOption(name: string): z.ZodType {
  return distribution.superRefine((rule, context) => {
    const refusal = rangeOf(rule).flatMap((value) => refusalOf(fields[name], value) ?? [])[0];
    if (refusal) context.addIssue({ code: 'custom', message: typeof rule === 'number' ? refusal : `every draw ${refusal}` });
  });
}

/** Made from the component's own table, so that a scenario takes and refuses exactly what `addAgent` does. */
export const agentOptions = z.strictObject(
  Object.fromEntries(
    optionNames(fields).map((name) => [
      name,
      (DRAWN_OPTIONS.includes(name as DrawnOption) ? drawnOption(name) : fixedOption(name)).optional(),
    ]),
  ),
) as z.ZodType<GroupAgentOptions, GroupAgentOptions>;

/** The rule for a drawn option, with the world's default where the group gives none. */
export function ruleFor(options: GroupAgentOptions, name: DrawnOption): Distribution {
  return options[name] ?? resolveOptions(fields, { model: options.model })[name];
}
