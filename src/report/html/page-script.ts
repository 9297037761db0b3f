/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// Runs in the report itself, after Chart.js. It is written into the page as it is built, so it imports only types.
import type { Chart as ChartJs, ChartConfiguration, ChartDataset, Scale } from 'chart.js';
import type { ChartAxis, ChartSeries, ChartSpec, DispatchSpec } from './chart-spec.js';

declare const Chart: typeof ChartJs;

/** Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. Lines differ by dash too. */
const COLOURS = ['#0072B2', '#E69F00', '#009E73', '#CC79A7', '#000000', '#56B4E9', '#D55E00'];
const DASHES = [[], [7, 3], [2, 2], [10, 3, 2, 3]];
const DAYS_SHOWN = 7;

Chart.defaults.color = '#333';
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.locale = 'en-US';

/** A compressed axis is about even up to this many $/MWh. */
const EVEN_UP_TO = 25;

class CompressedScale extends (Chart.registry.getScale('linear') as unknown as typeof Scale) {
  static readonly id = 'compressed';

  override getPixelForValue(value: number): number {
    const [at, foot, top] = [value, this.min, this.max].map((each) => Math.asinh(each / EVEN_UP_TO));
    return this.getPixelForDecimal((at - foot) / (top - foot));
  }
}
Chart.register(CompressedScale);

function optionsOf({ min, max, least, most, ticks, isCompressed }: ChartAxis): object {
  const labels = new Map(ticks);
  return {
    min,
    max,
    suggestedMin: least,
    suggestedMax: most,
    ...(isCompressed && { type: CompressedScale.id }),
    ...(ticks && {
      afterBuildTicks: (scale: Scale) => (scale.ticks = ticks.map(([value]) => ({ value }))),
      ticks: { maxRotation: 0, autoSkip: !isCompressed, callback: (value: number) => labels.get(value) },
    }),
  };
}

function styleOf(look: NonNullable<ChartSeries['look']>, paint: string): object {
  const line = { borderDash: [], pointRadius: 0, pointStyle: 'line' };
  const point = { borderDash: [], showLine: false, clip: false };
  return {
    solid: line,
    steps: { ...line, stepped: true },
    // A higher order is drawn first, and so behind.
    'shaded steps': { ...line, stepped: true, fill: 'origin', backgroundColor: `${paint}40`, order: 1 },
    dot: { ...point, pointRadius: 5 },
    ring: { ...point, pointRadius: 8, borderWidth: 2.5, backgroundColor: 'transparent' },
  }[look];
}

function configOf({
  kind,
  xTitle,
  yTitle,
  xAxis,
  yAxis,
  labels,
  series,
  isStacked = false,
}: ChartSpec): ChartConfiguration {
  const isLine = kind === 'line';
  const hasPoints = series.some(({ look }) => look === 'dot');
  const datasets = series.map(({ label, values, colour, look }, index) => {
    const place = colour ?? index;
    const paint = COLOURS[place % COLOURS.length];
    const usual = isLine
      ? {
          borderColor: paint,
          borderWidth: 1.8,
          pointRadius: values.length > 2 ? 0 : 3,
          borderDash: DASHES[place % DASHES.length],
        }
      : {
          borderColor: '#fff',
          borderWidth: isStacked ? 0.5 : 0,
          maxBarThickness: 70,
          minBarLength: isStacked ? 0 : 2,
        };
    return {
      label,
      data: values,
      backgroundColor: paint,
      ...usual,
      ...(look && styleOf(look, paint)),
    } as ChartDataset;
  });
  const axis = (text: string): object => ({
    title: { display: true, text },
    stacked: isStacked,
    grid: { color: '#e8e8e8' },
    ticks: { maxRotation: 0, autoSkipPadding: 12 },
  });
  return {
    type: isLine ? 'line' : 'bar',
    data: { labels: labels && [...labels], datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      indexAxis: kind === 'sideways bar' ? 'y' : 'x',
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: { ...axis(xTitle), ...(labels ? {} : { type: 'linear' }), ...(xAxis && optionsOf(xAxis)) },
        y: {
          ...axis(yTitle),
          ...(kind === 'sideways bar' ? { ticks: { autoSkip: false } } : {}),
          ...(yAxis && optionsOf(yAxis)),
        },
      },
      plugins: {
        legend: {
          display: series.length > 1,
          align: 'start',
          labels: {
            boxWidth: 24,
            boxHeight: isLine && !hasPoints ? 0 : 12,
            usePointStyle: hasPoints,
            sort: (a, b) => (a.datasetIndex ?? 0) - (b.datasetIndex ?? 0),
            filter: ({ datasetIndex = 0 }) => series[datasetIndex].isQuiet !== true,
          },
        },
      },
    },
  };
}

const specIn = <Spec>(element: Element): Spec =>
  JSON.parse(element.querySelector('script')?.textContent ?? 'null') as Spec;

for (const figure of document.querySelectorAll('.chart'))
  new Chart(figure.querySelector('canvas') as HTMLCanvasElement, configOf(specIn(figure)));

function startWeekPicker(section: Element): void {
  const { sources, panels } = specIn<DispatchSpec>(section);
  const [sourcePicker, weekPicker] = section.querySelectorAll('select');
  const canvases = [...section.querySelectorAll('canvas')];

  const draw = (): void => {
    const { days, columns } = sources[sourcePicker.selectedIndex];
    const firstDay = DAYS_SHOWN * weekPicker.selectedIndex;
    const [start, end] = [days[firstDay][1], days[firstDay + DAYS_SHOWN]?.[1]];
    panels.forEach(({ yTitle, lines }, index) => {
      const series = lines
        .filter(([column]) => column in columns)
        .map(([column, label]) => ({
          label,
          values: columns[column].slice(start, end).map((y, hour) => ({ x: hour / 24, y })),
        }));
      const config = configOf({ kind: 'line', xTitle: `Days from ${days[firstDay][0]}`, yTitle, series });
      // The same width for every panel's axis keeps their hours in line.
      Object.assign(config.options?.scales?.y ?? {}, {
        afterFit: (scale: { width: number }) => (scale.width = 62),
      });
      Object.assign(config.options?.scales?.x ?? {}, { ticks: { stepSize: 1 } });
      Chart.getChart(canvases[index])?.destroy();
      new Chart(canvases[index], config);
    });
  };
  const listWeeks = (): void => {
    const kept = weekPicker.selectedIndex;
    const weeks = sources[sourcePicker.selectedIndex].days.filter((_, day) => day % DAYS_SHOWN === 0);
    weekPicker.replaceChildren(...weeks.map(([date]) => new Option(date)));
    weekPicker.selectedIndex = Math.min(
      kept < 0 ? Math.floor(weeks.length / 2 - 0.25) : kept,
      weeks.length - 1,
    );
    draw();
  };
  sourcePicker.addEventListener('change', listWeeks);
  weekPicker.addEventListener('change', draw);
  listWeeks();
}

document.querySelectorAll('.dispatch').forEach(startWeekPicker);
