// Which case of a study is best. Leaving nobody behind comes first, since the times of a run count only those who arrived; the
// time to clear decides among the cases that always cleared. Cases share their seeds, so each is compared with the best seed by
// seed (common random numbers), with Student's interval for the paired differences.
import { type Interval, meanInterval, meanOf } from '../measure/statistics.ts';
import { figure, range } from '../output/words.ts';
import type { Study } from './read.ts';
import { describeCase, type RunResult, resultsOfCase } from './results.ts';

/** By how much a case is worse than the best. */
export interface Gap {
  /** Seconds to clear if both cases always cleared, and otherwise the per cent of people left behind. */
  figure: 'clearanceTime' | 'leftBehind';
  mean: number;
  interval: Interval;
  /** The seeds that both cases ran, and in how many of them the best did better. */
  seeds: number;
  wins: number;
}

/** One case in a ranking. */
export interface Standing {
  /** Its index among the study's cases. */
  case: number;
  /** Means over its runs: of the people, of the per cent who never arrived, and of the time to clear if every run cleared. */
  agents: number;
  leftBehind: number;
  clearanceTime: number | null;
  /** Null for the best, and for a case that shares no seed with it. */
  gap: Gap | null;
}

const MOST_NAMED_RIVALS = 3;
const MOST_CROWD_SIZES = 8;

/** A figure of a run, unless that failed or had nobody in it. */
function scoreOf({ figures: { agents, arrived, clearanceTime } }: RunResult, name: Gap['figure']): number | undefined {
  if (!agents) return undefined;
  return name === 'leftBehind' ? (100 * (agents - (arrived ?? 0))) / agents : (clearanceTime ?? undefined);
}

function gapBetween(best: readonly RunResult[], other: readonly RunResult[], name: Gap['figure']): Gap | null {
  const differences = best.flatMap((run, seed) => {
    const [ours, theirs] = [scoreOf(run, name), scoreOf(other[seed], name)];
    return ours === undefined || theirs === undefined ? [] : theirs - ours;
  });
  if (differences.length === 0) return null;
  const wins = differences.filter((difference) => difference > 0).length;
  return { figure: name, mean: meanOf(differences), interval: meanInterval(differences), seeds: differences.length, wins };
}

/** The cases, or some of them, from the best to the worst. One whose runs all failed is left out. */
export function rankCases(study: Study, results: readonly RunResult[], cases = [...study.cases.keys()]): Standing[] {
  const runsOf = (index: number): RunResult[] => resultsOfCase(study, results, index);
  const standings = cases.flatMap((index): Standing[] => {
    const runs = runsOf(index).filter(({ figures }) => figures.agents);
    if (runs.length === 0) return [];
    const mean = (name: Gap['figure']): number => meanOf(runs.flatMap((run) => scoreOf(run, name) ?? []));
    const leftBehind = mean('leftBehind');
    const agents = meanOf(runs.map(({ figures }) => figures.agents ?? 0));
    return [{ case: index, agents, leftBehind, clearanceTime: leftBehind > 0 ? null : mean('clearanceTime'), gap: null }];
  });
  const [best, ...rest] = standings.sort(
    (a, b) => a.leftBehind - b.leftBehind || (a.clearanceTime ?? 0) - (b.clearanceTime ?? 0),
  );
  for (const other of rest) {
    other.gap = gapBetween(runsOf(best.case), runsOf(other.case), other.leftBehind > 0 ? 'leftBehind' : 'clearanceTime');
  }
  return standings;
}

/** Whether chance between seeds is unlikely to explain the gap. */
export const isSure = (gap: Gap | null): boolean => (gap?.interval[0] ?? 0) > 0;

export const unitOfGap = (gap: Gap): string => (gap.figure === 'clearanceTime' ? 's' : 'percentage points');

function describeLead(study: Study, next: Standing): string {
  const { gap, clearanceTime, leftBehind } = next;
  const name = describeCase(study, next.case);
  if (!gap) return `It shares no seed with the next, ${name}.`;
  if (gap.mean === 0 && gap.wins === 0) return `It is level with ${name} in every seed.`;
  const lead = clearanceTime
    ? `It is ${figure(gap.mean, 's')} (${figure((100 * gap.mean) / clearanceTime, '%')}) faster than the next, ${name}`
    : `The next, ${name}, leaves ${figure(leftBehind, '%')} behind, which is ${figure(gap.mean, unitOfGap(gap))} more`;
  if (gap.seeds < 2) return `${lead}.`;
  return `${lead} (95 % interval ${range(gap.interval)} ${unitOfGap(gap)}; better in ${gap.wins} of ${gap.seeds} seeds).`;
}

function describeSureness(study: Study, others: readonly Standing[]): string {
  if (others.every(({ gap }) => (gap?.seeds ?? 0) < 2)) return 'One seed cannot tell that from chance: run more.';
  const rivals = others.filter(({ gap }) => !isSure(gap)).map((rival) => describeCase(study, rival.case));
  if (rivals.length === 0) return 'Its lead over every other case is beyond chance, at 95 % confidence.';
  const more = rivals.length > MOST_NAMED_RIVALS ? `; and ${rivals.length - MOST_NAMED_RIVALS} more` : '';
  return `That is not sure: these seeds cannot tell it from ${rivals.slice(0, MOST_NAMED_RIVALS).join('; ')}${more}.`;
}

function describeBest(study: Study, [best, ...others]: readonly Standing[], among: string): string[] {
  const outcome =
    best.clearanceTime === null
      ? `No case cleared in every run, and this one leaves the fewest behind: ${figure(best.leftBehind, '%')}.`
      : `It clears in ${figure(best.clearanceTime, 's')} on average.`;
  const title = `Best${among}: ${describeCase(study, best.case)}`;
  return [title, outcome, describeLead(study, others[0]), describeSureness(study, others)];
}

/**
 * A title that names the best case, then sentences on its lead and how sure that is. A smaller crowd wins for being smaller, so
 * where crowds differ the best of each other size follows. There is nothing to say of fewer than two cases.
 */
export function describeRanking(study: Study, results: readonly RunResult[]): string[][] {
  const ranking = rankCases(study, results);
  if (ranking.length < 2) return [];
  const sizes = [...new Set(ranking.map(({ agents }) => agents))].sort((a, b) => a - b);
  const overall = describeBest(study, ranking, '');
  if (sizes.length === 1) return [overall];
  const alike = sizes.slice(0, MOST_CROWD_SIZES).flatMap((size) => {
    const cases = ranking.filter(({ agents }) => agents === size).map((standing) => standing.case);
    if (cases.length < 2 || (cases.includes(ranking[0].case) && cases.includes(ranking[1].case))) return [];
    return [describeBest(study, rankCases(study, results, cases), ` with ${figure(size)} people`)];
  });
  return [[...overall, `The crowds differ in size, and this one has ${figure(ranking[0].agents)} people.`], ...alike];
}
