import * as Effect from 'effect/Effect';
import type { Design } from '../core/design.js';
import { annualise } from '../core/economics.js';
import { bestSolarOnly, forecastsFrom, nextStepForecasts, solarDesign } from '../core/planning/solar-only.js';
import { hoursOf, lengthOf, scalePrices } from '../core/series.js';
import type { Device } from '../effects/device.js';
import type { SunstackError } from '../effects/errors.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { breathe, drive } from '../effects/progress.js';
import type { DataFile } from '../effects/tables/data-file.js';
import { openBatcher } from './batch.js';
import type { Market } from './options.js';
import type { ModelChoice } from './policies.js';
import type { Earnings, SolarOnly } from './result.js';

/**
 * Whether a sized plant's battery paid for itself on a file. The solar-only plant may use the model's forecasts, or
 * its policy outright. Otherwise all that training taught would be credited to the battery.
 */
export const againstSolarOnly = (
  {
    choice,
    market,
    device,
  }: { readonly choice: ModelChoice; readonly market: Market; readonly device: Device },
  sized: Design,
  file: DataFile,
  played: Earnings,
): Effect.Effect<SolarOnly, SunstackError, OnnxRuntime> =>
  Effect.gen(function* () {
    const { rules, scenario } = market;
    const series = scalePrices(file.series, scenario);
    const batcher = yield* openBatcher(choice, market, { device, mostThreads: 1, work: 0 });
    const course = yield* batcher.courseOf(series);
    const forecasters = [nextStepForecasts(series), forecastsFrom(series, course.forecast as Float32Array)];
    const planned = yield* drive(bestSolarOnly(rules, scenario, series, forecasters), () => breathe);

    const lanes = [planned.design, solarDesign(sized.pvMw)].map((design) => ({ design, path: 0 }));
    const learned = yield* batcher.play(course, { steps: lengthOf(series), paths: [{}], lanes });
    const best = [planned, ...lanes.map(({ design }, lane) => ({ design, period: learned[lane] }))]
      .map((each) => ({
        ...each,
        annual: annualise(each.design, scenario, each.period.operating, hoursOf(series)),
      }))
      .reduce((a, b) => (b.annual.netProfit > a.annual.netProfit ? b : a));
    const batteryGain = played.annual.netProfit - best.annual.netProfit;
    const hasBattery = sized.batteryMw > 0 || sized.batteryMwh > 0;
    return { ...best, batteryGain, batteryPaidForItself: hasBattery ? batteryGain > 0 : null };
  }).pipe(Effect.scoped);
