import { range } from '../math/lists.js';
import { CHANNELS, lengthOf, stepsIn, type Series } from '../series/series.js';
import { adaptiveForecaster, type Forecast } from './adaptive-forecast.js';

/** A forecast of each row, from earlier rows alone. */
export function nextStepForecasts(series: Series): Forecast[] {
  const forecaster = adaptiveForecaster(series, [{ ahead: 0, steps: 1 }]);
  return range(lengthOf(series)).map((row) => forecaster(row)[0]);
}

/** The weight of the newest day in the mean error. */
const ERROR_WEIGHT = 0.1;

/** A model's five numbers for each row, with the error of its PV at that time of day over the days before. */
export function forecastsFrom(series: Series, values: ArrayLike<number>): Forecast[] {
  const errors = new Float64Array(stepsIn(series, 24));
  return range(lengthOf(series)).map((row) => {
    const [pv, energy, reserve, regUp, regDown] = CHANNELS.map((_, at) => values[row * CHANNELS.length + at]);
    const pvError = errors[row % errors.length];
    errors[row % errors.length] += ERROR_WEIGHT * (Math.abs(series.pv[row] - pv) - pvError);
    return { pv, pvError, prices: { energy, reserve, regUp, regDown } };
  });
}
