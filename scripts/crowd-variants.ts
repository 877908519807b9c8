// Runs the crowd scenarios and seeded variants of them, and prints how they fared: npm run variants -- [count] [first seed] [scenario…]
import { printTable } from '../bench/measure.ts';
import { assess, walk } from '../test/support/crowds/assess.ts';
import { makeVariant, readPlan, TIME_LIMITS } from '../test/support/crowds/variants.ts';

const [count = '200', firstSeed = '1', ...chosen] = process.argv.slice(2);
const limits = Object.entries(TIME_LIMITS).filter(([name]) => chosen.length === 0 || chosen.includes(name));
const rows = [];
let passed = 0;
for (const [place, [name, limit]] of limits.entries()) {
  const plan = readPlan(name);
  const original = assess(plan, await walk(plan), limit);
  const results = [];
  for (let index = place; index < Number(count); index += limits.length) {
    const seed = Number(firstSeed) + index;
    const variant = makeVariant(plan, seed);
    const result = assess(variant, await walk(variant));
    if (result.faults.length > 0) console.log(`${name}, seed ${seed}, step ${variant.timeStep}: ${JSON.stringify(result)}`);
    results.push(result);
  }
  const all = [original, ...results];
  const passes = results.filter(({ faults }) => faults.length === 0).length;
  passed += passes;
  rows.push({
    scenario: name,
    limit,
    'last arrival': original.lastArrival,
    faults: original.faults.join(' ') || 'none',
    'variants passed': `${passes} of ${results.length}`,
    'mean last arrival': all.reduce((sum, { lastArrival }) => sum + lastArrival, 0) / all.length,
    latest: Math.max(...all.map(({ lastArrival }) => lastArrival)),
    'deepest overlap': Math.max(...all.map(({ deepestOverlap }) => deepestOverlap)),
    'reversals a second': all.reduce((sum, { tremor }) => sum + tremor, 0) / all.length,
  });
}
printTable(`${passed} of ${count} variants have no fault`, rows);
process.exitCode = passed === Number(count) && rows.every(({ faults }) => faults === 'none') ? 0 : 1;
