import type { CurvePoint, TrainingHistory } from '../../core/learning/training/history.js';
import { DESIGN_PART_NAMES, DESIGN_PARTS, formatDesign } from '../../core/plant/design.js';
import { isTwoSettlement, type Scenario } from '../../core/scenario/scenario.js';
import type { ChartSeries } from '../html/chart-spec.js';
import { chart, note, section, sideBySide, thousands } from '../html/elements.js';
import type { Content, Html } from '../html/markup.js';

const UPDATES = 'Training (updates)';

export const CURVE_NOTE =
  'Measured on the training hours as training went. These curves illustrate; they are not results.';

export const CURVE_GAIN_NOTE = ' They leave out the day-ahead gain.';

export const learningCurves = (
  caption: string,
  curves: readonly (Omit<ChartSeries, 'values'> & { readonly points: readonly CurvePoint[] })[],
): Html =>
  chart(caption, {
    kind: 'line',
    xTitle: UPDATES,
    yTitle: 'Net profit (k$ a year)',
    series: curves.map(({ points, ...look }) => ({
      ...look,
      values: points.map(({ update, annualNetProfit }) => ({ x: update, y: thousands(annualNetProfit) })),
    })),
  });

/** Nothing for a design that never moved. There is a line for each seed. */
export const designPath = (caption: string, seeds: readonly (readonly CurvePoint[])[]): Content =>
  seeds.some((points) => new Set(points.map(({ design }) => formatDesign(design))).size > 1) &&
  chart(caption, {
    kind: 'line',
    xTitle: UPDATES,
    yTitle: 'Size (MW or MWh)',
    series: seeds.flatMap((points, seed) =>
      DESIGN_PARTS.map((part, colour) => ({
        label: DESIGN_PART_NAMES[part],
        colour,
        isQuiet: seed > 0,
        values: points.map(({ update, design }) => ({ x: update, y: design[part] })),
      })),
    ),
  });

export const trainingSection = (history: TrainingHistory | undefined, scenario: Scenario): Content =>
  history &&
  section(
    'Training',
    sideBySide(
      learningCurves('Learning curve', [{ label: 'Net profit', points: history.actor }]),
      designPath("The design's path", [history.actor]),
      history.forecaster.length > 1 &&
        chart("The forecaster's learning curve", {
          kind: 'line',
          xTitle: UPDATES,
          yTitle: 'Scaled error (no unit)',
          series: [
            {
              label: 'Error',
              values: history.forecaster.map(({ update, loss }) => ({
                x: update,
                y: Number(loss.toPrecision(3)),
              })),
            },
          ],
        }),
    ),
    note(CURVE_NOTE, isTwoSettlement(scenario) && CURVE_GAIN_NOTE),
  );
