import { WayfolkError } from '../../errors.ts';
import type { Run } from '../run/state.ts';

/**
 * One self-contained HTML page on a run that was started with `report: true`: its plan, trails, densities, evacuation curve,
 * flows, and speed against density. The code that draws it is loaded on first use.
 */
export async function renderReport(run: Run): Promise<string> {
  const { trails } = run.state;
  if (!trails) throw new WayfolkError('invalid-state', 'renderReport needs a run that was started with the option report: true');
  return (await import('./run-report.ts')).composeRunReport(run, trails);
}
