import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { importer } from '../../support/import.js';

const imported = importer();

/** Days on which the clocks change, and a leap day. */
const DAYS = [
  ['America/Chicago', '2023-03-12'],
  ['America/Chicago', '2023-11-05'],
  ['America/Los_Angeles', '2024-11-03'],
  ['Europe/Warsaw', '2022-03-27'],
  ['Europe/Warsaw', '2022-10-30'],
  ['Australia/Sydney', '2024-04-07'],
  ['Asia/Kolkata', '2024-02-29'],
];

const isSecondShowing = (start) =>
  start.minus({ hours: 1 }).hour === start.hour && start.minus({ hours: 1 }).offset !== start.offset;
const hourOfItsDay = (start) => Math.floor(start.diff(start.startOf('day'), 'hours').hours) + 1;
const wall = (time) => time.toFormat('yyyy-MM-dd HH:mm');
const usDate = (time) => time.toFormat('MM/dd/yyyy');
const endLabel = (start, minutes) => {
  const total = start.hour * 60 + start.minute + minutes;
  return `${String(Math.floor(total / 60)).padStart(2, '0')}:${String(total % 60).padStart(2, '0')}`;
};

/** A header, how a row's time is written, and whether it is hourly only or can be shuffled. */
const CONVENTIONS = {
  offsets: ['time', (start) => start.toISO(), { shuffles: true }],
  'UTC with a Z': ['time', (start) => start.toUTC().toISO(), { shuffles: true }],
  'UTC named in the header': ['Time (UTC)', (start) => wall(start.toUTC()), { shuffles: true }],
  'UTC ends': [
    'UTC Interval Ending',
    (start, minutes) => wall(start.plus({ minutes }).toUTC()),
    { shuffles: true },
  ],
  'epoch seconds': ['timestamp', (start) => start.toSeconds(), { shuffles: true }],
  'local starts': ['time', wall, {}],
  'local starts, day first with AM and PM': [
    'time',
    (start) => start.setLocale('en-US').toFormat('d/M/yyyy h:mm:ss a'),
    {},
    { dateOrder: 'dmy' },
  ],
  'local ranges': [
    'period',
    (start, minutes) =>
      `${start.toFormat('dd.MM.yyyy HH:mm')} - ${start.plus({ minutes }).toFormat('dd.MM.yyyy HH:mm')}`,
    {},
  ],
  'local ends as the clock showed them': [
    'Interval End',
    (start, minutes) => wall(start.plus({ minutes })),
    {},
  ],
  'ends labelled up to 24:00': [
    'Hour Ending',
    (start, minutes) => `${start.toISODate()} ${endLabel(start, minutes)}`,
    {},
  ],
  'a column of offsets': [
    'time,UTC offset',
    (start) => `${wall(start)},${start.toFormat('ZZ')}`,
    { shuffles: true },
  ],
  'a date and a time': ['Date,Time', (start) => `${start.toISODate()},${start.toFormat('HH:mm')}`, {}],
  'year, month, day, hour and minute': [
    'Year,Month,Day,Hour,Minute',
    (start) => start.toFormat('y,M,d,H,m'),
    {},
  ],
  'hour ending with a repeated-hour flag': [
    'Date,Hour Ending,Repeated Hour Flag',
    (start) => `${usDate(start)},${start.hour + 1}:00,${isSecondShowing(start) ? 'Y' : 'N'}`,
    { hourly: true, shuffles: true },
    { dateOrder: 'mdy' },
  ],
  'hour ending and interval': [
    'Date,Delivery Hour,Delivery Interval,DSTFlag',
    (start, minutes) =>
      `${start.toISODate()},${start.hour + 1},${start.minute / minutes + 1},${isSecondShowing(start) ? 'Y' : 'N'}`,
    { shuffles: true },
  ],
  'hour ending, repeated': ['Date,HE', (start) => `${start.toISODate()},${start.hour + 1}`, { hourly: true }],
  'hour ending, with an X': [
    'Date,Hour Ending',
    (start) => `${start.toISODate()},${start.hour + 1}${isSecondShowing(start) ? 'X' : ''}`,
    { hourly: true, shuffles: true },
  ],
  'hours numbered 1 to 23, 24 or 25': [
    'Date,Hour',
    (start) => `${start.toISODate()},${hourOfItsDay(start)}`,
    { hourly: true },
  ],
  'hour 25 in the place of the repeated hour': [
    'Date,Hour',
    (start) => `${start.toISODate()},${isSecondShowing(start) ? 25 : start.hour + 1}`,
    { hourly: true },
  ],
  "CAISO's hour 25": [
    'OPR_DT,OPR_HR',
    (start) => `${start.toISODate()},${isSecondShowing(start) ? 25 : start.hour + 1}`,
    { hourly: true, shuffles: true },
  ],
  'hours from 0': ['Date,Hour', (start) => `${start.toISODate()},${start.hour}`, { hourly: true }],
};

describe.each(Object.entries(CONVENTIONS))(
  'a series written with %s',
  (_, [header, spell, { hourly, shuffles }, options]) => {
    it('imports back unchanged, across both changes of the clocks', async () => {
      const steps = hourly ? fc.constant(60) : fc.constantFrom(60, 30, 15);
      const cents = fc.array(fc.integer({ min: -5000, max: 99_999 }), { minLength: 300, maxLength: 300 });
      const roundTrips = fc.asyncProperty(
        fc.constantFrom(...DAYS),
        steps,
        fc.noShrink(cents),
        async ([zone, day], minutes, values) => {
          const first = DateTime.fromISO(day, { zone }).minus({ days: 1 });
          const starts = Array.from(
            { length: first.plus({ days: 3 }).diff(first, 'minutes').minutes / minutes },
            (_, row) => first.plus({ minutes: row * minutes }),
          );
          const rows = starts.map((start, row) => ({
            text: `${spell(start, minutes)},${values[row] / 100}`,
            key: shuffles ? values[299 - row] : row,
          }));
          const energy = [
            `${header},price`,
            ...rows.sort((a, b) => a.key - b.key).map(({ text }) => text),
          ].join('\n');

          const found = await imported({ energy, timezone: zone, ...options });
          expect(found.energy).toEqual(starts.map((_, row) => values[row] / 100));
          expect(found.series).toMatchObject({
            startMs: first.toMillis(),
            stepMinutes: minutes,
            utcOffsetMinutes: Int16Array.from(starts, ({ offset }) => offset),
          });
        },
      );
      const varied = Array.from({ length: 300 }, (_, row) => (row * 7919) % 10_007);
      await fc.assert(roundTrips, {
        numRuns: DAYS.length + 5,
        examples: DAYS.map((day) => [day, 60, varied]),
      });
    });
  },
);
