export interface ChartSeries {
  readonly label: string;
  /** One for each label; a pair is a bar from one value to another, and null is none. With no labels, they are points. */
  readonly values: readonly (
    number | null | readonly [number, number] | { readonly x: number; readonly y: number }
  )[];
  /** A place in the palette; the default is the series' own. */
  readonly colour?: number;
  /** Left out of the legend, like a second seed of the same line. */
  readonly isQuiet?: boolean;
  /** On a line chart, in place of a line that is dashed by its colour. Steps hold each value until the next. */
  readonly look?: 'solid' | 'steps' | 'shaded steps' | 'dot' | 'ring';
}

/** What is left out is chosen to fit the values. */
export interface ChartAxis {
  /** Where it ends. */
  readonly min?: number;
  readonly max?: number;
  /** What it must reach, before it ends on a round figure. */
  readonly least?: number;
  readonly most?: number;
  readonly ticks?: readonly (readonly [value: number, label: string])[];
  /** For prices: even near 0, and logarithmic far from it on either side. */
  readonly isCompressed?: boolean;
}

/** A chart as data. The page's script draws it. */
export interface ChartSpec {
  readonly kind: 'line' | 'bar' | 'sideways bar';
  /** Each names its unit. */
  readonly xTitle: string;
  readonly yTitle: string;
  readonly xAxis?: ChartAxis;
  readonly yAxis?: ChartAxis;
  readonly labels?: readonly string[];
  readonly series: readonly ChartSeries[];
  readonly isStacked?: boolean;
}

/** Hour by hour, for the week picker. */
export interface DispatchSource {
  readonly name: string;
  /** The local date and first row of each day. */
  readonly days: readonly (readonly [string, number])[];
  readonly columns: Readonly<Record<string, readonly number[]>>;
}

export interface DispatchSpec {
  readonly sources: readonly DispatchSource[];
  readonly panels: readonly {
    readonly yTitle: string;
    /** A source that lacks a line's column is drawn without it. */
    readonly lines: readonly (readonly [column: string, label: string])[];
  }[];
}
