export interface ChartSeries {
  readonly label: string;
  /** One for each label; a pair is a bar from one value to another. With no labels, they are points. */
  readonly values: readonly (
    number | readonly [number, number] | { readonly x: number; readonly y: number }
  )[];
  /** A place in the palette; the default is the series' own. */
  readonly colour?: number;
  /** Left out of the legend, like a second seed of the same line. */
  readonly isQuiet?: boolean;
}

/** A chart as data. The page's script draws it. */
export interface ChartSpec {
  readonly kind: 'line' | 'bar' | 'sideways bar';
  /** Each names its unit. */
  readonly xTitle: string;
  readonly yTitle: string;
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
    readonly lines: readonly (readonly [column: string, label: string])[];
  }[];
}
