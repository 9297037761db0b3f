import { byChannel, CHANNELS, type Channel, type Series } from '../series/series.js';
import { persistenceForecast } from './persistence.js';

/** Mean absolute errors, in each channel's own unit. */
export type ForecastError = Readonly<
  Record<Channel, { readonly model: number; readonly persistence: number }>
>;

export function forecastErrorsOf(series: Series, forecast: Float32Array): ForecastError {
  const errorOf = (values: Float64Array, guess: (row: number) => number): number =>
    values.reduce((sum, value, row) => (row === 0 ? sum : sum + Math.abs(value - guess(row))), 0) /
    (values.length - 1);
  return byChannel((channel) => ({
    model: errorOf(series[channel], (row) => forecast[row * CHANNELS.length + CHANNELS.indexOf(channel)]),
    persistence: errorOf(series[channel], (row) =>
      channel === 'pv' ? persistenceForecast(series, row) : series[channel][row - 1],
    ),
  }));
}
