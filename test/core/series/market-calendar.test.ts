import { expect, it } from 'vitest';
import {
  committedHoursAt,
  knownAtGate,
  knownAtOffer,
  marketCalendar,
} from '../../../src/core/series/market-calendar.js';
import { offsetsOf } from '../../../src/tables/cells/zones.js';

function calendarOf(start, zone, hours, stepMinutes = 60, market = {}) {
  const startMs = Date.parse(start);
  const offsetAt = offsetsOf(zone);
  const utcOffsetMinutes = Int16Array.from({ length: (hours * 60) / stepMinutes }, (_, row) =>
    offsetAt(startMs + row * stepMinutes * 60_000),
  );
  return marketCalendar(
    { startMs, stepMinutes, utcOffsetMinutes },
    { gateClosureHour: 10, resultsHour: 14, ...market },
  );
}

const column = ({ days }, name) => days.map((day) => day[name]);

it('has a day of 23 hours in spring, whose gate closes nine hours in', () => {
  const calendar = calendarOf('2022-03-12T00:00-06:00', 'America/Chicago', 71);
  expect(column(calendar, 'hours')).toEqual([24, 23, 24, 24]);
  expect(column(calendar, 'gateRow')).toEqual([-1, 10, 33, 57]);
  expect(column(calendar, 'resultsRow')).toEqual([0, 14, 37, 61]);
  expect(column(calendar, 'weekday')).toEqual([6, 0, 1, 2]);
  expect([25, 26].map(calendar.clockHourOf)).toEqual([1, 3]);
});

it('has a day of 25 hours in autumn, with two hours from 01:00', () => {
  const calendar = calendarOf('2022-11-05T00:00-05:00', 'America/Chicago', 73, 15);
  expect(column(calendar, 'hours')).toEqual([24, 25, 24, 24]);
  expect(column(calendar, 'gateRow')).toEqual([-1, 40, 140, 236]);
  expect([25, 26, 27].map(calendar.clockHourOf)).toEqual([1, 1, 2]);
  expect([103, 104].map(calendar.hourOf)).toEqual([25, 26]);
});

it('closes a gate at the first 01:00, and at 03:00 when there is no 02:00', () => {
  const gateOn = (start, gateClosureHour) =>
    calendarOf(start, 'America/Chicago', 30, 60, { gateClosureHour }).days[1].gateRow;
  expect([gateOn('2022-11-06T00:00-05:00', 1), gateOn('2022-03-13T00:00-06:00', 2)]).toEqual([1, 2]);
});

it('follows clocks that change at midnight', () => {
  expect(column(calendarOf('2022-09-10T00:00-04:00', 'America/Santiago', 60), 'hours')).toEqual([
    24, 23, 24, 24,
  ]);
  expect(column(calendarOf('2022-04-02T00:00-03:00', 'America/Santiago', 48), 'hours')).toEqual([25, 24, 24]);
});

it('keeps to local hours in a half-hour zone', () => {
  const calendar = calendarOf('2022-06-01T00:00+05:30', 'Asia/Kolkata', 48, 30);
  expect([0, 1, 2].map(calendar.hourOf)).toEqual([0, 0, 1]);
  expect(column(calendar, 'gateRow')).toEqual([-1, 20, 68]);
  expect(calendar.startMsOf(24)).toBe(Date.parse('2022-06-02T00:00+05:30'));
});

it('joins a day within an hour, before its gate closes', () => {
  const calendar = calendarOf('2022-06-01T08:45Z', 'UTC', 24, 15);
  expect(calendar.days.slice(0, 2)).toMatchObject([
    { hours: 16 },
    { firstHour: 16, gateRow: 5, resultsRow: 21 },
  ]);
  expect([0, 1, 2].map(calendar.firstRowOf)).toEqual([0, 1, 5]);
  expect(knownAtGate(calendar.days[1])).toEqual({ endedRows: 5, pricedHours: 16 });
  expect([4, 5].map((row) => committedHoursAt(calendar, row))).toEqual([16, 40]);
  expect([20, 21].map((row) => knownAtOffer(calendar, row).pricedHours)).toEqual([16, 40]);
});

it.each(['10:15', '15:00'])('commits two days on no data when it starts at %s, after the gate', (time) => {
  const { days } = calendarOf(`2022-06-01T${time}Z`, 'UTC', 48, 15);
  expect(days.slice(0, 2).map(knownAtGate)).toEqual(Array(2).fill({ endedRows: 0, pricedHours: 0 }));
});

it('does not count as ended a row that straddles the gate', () => {
  // Rows of 45 minutes: the 14th runs from 09:45 to 10:30, and the 20th is the first to start after 14:00.
  expect(calendarOf('2022-06-01T00:00Z', 'UTC', 30, 45).days[1]).toMatchObject({
    gateRow: 13,
    resultsRow: 19,
  });
});
