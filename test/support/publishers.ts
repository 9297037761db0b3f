import { DateTime } from 'luxon';
import { vi } from 'vitest';

/** Three synthetic days in the layout of the paper's files. As there, solar is empty in the repeated hour. */
export function paperFiles(): Record<string, string> {
  const start = DateTime.fromISO('2022-11-05', { zone: 'America/Los_Angeles' });
  const times = Array.from({ length: 73 }, (_, hours) => start.plus({ hours }));
  const stampOf = (time) => time.toFormat('yyyy-MM-dd HH:mm:ssZZ');
  const table = (header, cellsAt) =>
    [header, ...times.map((time) => `${stampOf(time)},${cellsAt(time)}`)].join('\n');
  const solarAt = (time) => (time.hour >= 8 && time.hour < 16 ? 7000 : 0);
  return {
    'caiso_hourly_prices_2022.csv': table('Interval Start,LMP', () => 60),
    'caiso_as_prices_2022.csv': table(
      'Interval Start,Spinning Reserves,Regulation Up,Regulation Down',
      () => '1,2,3',
    ),
    'caiso_solar_hourly_2022.csv': table('Time,Solar', (time) =>
      stampOf(time) === '2022-11-06 01:00:00-08:00' ? '' : solarAt(time),
    ),
  };
}

/** Sets these proxy variables and clears all others, for this process and those that it starts. */
export function useProxies(variables: Record<string, string>): void {
  for (const name of Object.keys(process.env).filter((each) => /_proxy$/i.test(each)))
    vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}
