// The three calls of live bidding in the two-settlement market. Each gives its reply and the state for the next call.
import * as Effect from 'effect/Effect';
import type { ModelCard } from '../core/learning/model-card.js';
import { marketView, type MarketView } from '../core/learning/trading/market-view.js';
import { bidRow, planDay, type TradingModel } from '../core/learning/trading/model-trader.js';
import { hourTimestamp, knownSeries, rowTimestamp, type DatedBook } from '../core/live/book.js';
import { arePricesDue, dayToCommit, dueIn, type Due } from '../core/live/call-order.js';
import { forEachHour, readyFor, withCommitments, withOffer, withPrices } from '../core/live/entries.js';
import type { CommitRequest, MadeCommitment, OfferRequest, PricesRequest } from '../core/live/requests.js';
import { commitmentBreachesOf, offerBreachesOf, scheduleBreachesOf } from '../core/market/bid-law.js';
import { describeBreach } from '../core/market/laws.js';
import type { RuleSet } from '../core/market/rule-set.js';
import type { Commitment, RealTimeBid } from '../core/market/trading.js';
import type { Plant } from '../core/plant/plant.js';
import { bidNotices } from '../core/results/notices/training-conditions.js';
import { knownAtOffer, type MarketDay } from '../core/series/market-calendar.js';
import { scalePrices, sliceSeries } from '../core/series/series.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import { badInput, validated } from '../effects/failures.js';
import { networksFor, type TradingRunner } from '../effects/onnx/trading-runner.js';
import { toPromise } from '../effects/to-promise.js';
import { requireNoBreach } from './shared/lawful-bids.js';
import type { LiveTrading } from './shared/trading-state.js';

export interface PricesReply {
  readonly due: Due;
}

export interface CommitReply extends PricesReply {
  /** Each hour of the day, with its start on the market's clock. */
  readonly commitments: readonly (Commitment & { readonly timestamp: string })[];
  /** The charge that they end the day with, if its forecast comes true. */
  readonly plannedSoc: number;
  readonly notices: readonly string[];
}

export interface OfferReply extends RealTimeBid, PricesReply {
  /** When the interval that is offered starts. */
  readonly timestamp: string;
  /** That of its hour. `offer` has the part of each service that the plant can back. */
  readonly commitment: Commitment;
  readonly notices: readonly string[];
}

export interface Answered<Reply> {
  readonly reply: Reply;
  readonly state: LiveTrading;
}

/** A policy that is open for one plant. */
export interface LivePolicy extends TradingModel {
  readonly card: ModelCard;
}

export function livePolicy(runner: TradingRunner, rules: RuleSet, state: LiveTrading): LivePolicy {
  const { scenario, stepMinutes } = state.dated.book;
  const plant = { design: state.terms.design, scenario, stepHours: stepMinutes / 60 };
  const { plan, operate } = networksFor(runner, plant);
  // Only a network's failure is ours to name. An error that a user's own rules throw reaches that user unchanged.
  const named =
    <Inputs extends unknown[]>(network: (...inputs: Inputs) => Promise<Float32Array>) =>
    (...inputs: Inputs): Promise<Float32Array> =>
      toPromise(attemptAsync(() => network(...inputs)));
  return { card: runner.card, rules, plant, networks: { plan: named(plan), operate: named(operate) } };
}

/** What the policy may see of a book, and the notices that go with deciding on it. */
function readBook(
  { card, rules, plant }: LivePolicy,
  ready: DatedBook,
  pricedHours: number,
  soc: number,
): { readonly view: MarketView; readonly notices: string[] } {
  const known = knownSeries(ready, pricedHours);
  // A session's first hour may have begun before it has prices.
  const history = sliceSeries(known, 0, Math.min(ready.row, ready.calendar.firstRowOf(pricedHours)));
  return {
    view: marketView(scalePrices(known, plant.scenario), plant.scenario, card.typicalDay),
    notices: bidNotices(card, { ...plant, rules }, history, soc),
  };
}

type Plan = Awaited<ReturnType<typeof planDay>>;

/** A meter or a rounding can lie a little past a limit, where no lawful plan starts. */
const withinLimits = ({ scenario: { battery } }: Plant, soc: number): number =>
  Math.min(Math.max(soc, battery.minSoc), battery.maxSoc);

const plannedDay = (
  policy: LivePolicy,
  view: MarketView,
  day: MarketDay,
  soc: number,
): Effect.Effect<Plan, SunstackError> =>
  Effect.promise(() => planDay(policy, view, day, withinLimits(policy.plant, soc))).pipe(
    Effect.tap(({ commitments }) =>
      requireNoBreach(policy.rules, 'commitment', scheduleBreachesOf(policy.plant, commitments)),
    ),
    Effect.map((plan) => ({ ...plan, plannedSoc: withinLimits(policy.plant, plan.plannedSoc) })),
  );

/** They were made on forecasts that we do not have, so each is judged alone. */
const takenOver = (
  plant: Plant,
  made: readonly MadeCommitment[],
  pvForecastAt: (index: number) => number,
): Effect.Effect<Commitment[], InputError> =>
  Effect.forEach(made, ({ energyMw, reserveMw, regUpMw, regDownMw, pvForecast }, index) => {
    const commitment = {
      energyMw,
      reserveMw,
      regUpMw,
      regDownMw,
      pvForecast: pvForecast ?? pvForecastAt(index),
    };
    const breach = commitmentBreachesOf(plant, commitment).at(0);
    return breach === undefined
      ? Effect.succeed(commitment)
      : badInput(`commitments[${index}] breaks the ${breach.law} law, which ${describeBreach(breach)}`);
  });

const CLOSED_GATE_NOTICE =
  'The gate for these hours closed before the session started, so a market would no longer take them. ' +
  'A real plant gives commit the commitments that it holds, which may be zeros.';

export const nextCommitments = (
  policy: LivePolicy,
  before: LiveTrading,
  { observed, commitments: made, plannedSoc }: CommitRequest,
): Effect.Effect<Answered<CommitReply>, SunstackError> =>
  Effect.gen(function* () {
    const ready = yield* validated(NO_SOURCE, readyFor('commit', before.dated, observed));
    const day = dayToCommit(ready);
    const { view, notices } = readBook(policy, ready, day.firstHour, ready.book.plannedSoc);
    let plan: Plan;
    if (made === undefined && plannedSoc === undefined) {
      plan = yield* plannedDay(policy, view, day, ready.book.plannedSoc);
      if (day.gateRow < ready.row) notices.push(CLOSED_GATE_NOTICE);
    } else {
      if (made === undefined || plannedSoc === undefined)
        return yield* badInput(
          'commitments and plannedSoc, the charge that they end their day with, go together',
        );
      yield* validated(NO_SOURCE, forEachHour(before.dated, 'commitments', made, dayToCommit(before.dated)));
      const pvForecastAt = (index: number): number => view.pvAt(day.firstHour + index, ready.row);
      const commitments = yield* takenOver(policy.plant, made, pvForecastAt);
      plan = { commitments, plannedSoc };
    }
    const dated = withCommitments(ready, plan.commitments, plan.plannedSoc);
    const commitments = plan.commitments.map((commitment, index) => ({
      timestamp: hourTimestamp(ready, day.firstHour + index),
      ...commitment,
    }));
    return {
      reply: { commitments, plannedSoc: plan.plannedSoc, notices, due: dueIn(dated) },
      state: { ...before, dated },
    };
  });

export const takePrices = (
  before: LiveTrading,
  request: PricesRequest,
): Effect.Effect<Answered<PricesReply>, InputError> =>
  Effect.map(validated(NO_SOURCE, withPrices(before.dated, request)), (dated) => ({
    reply: { due: dueIn(dated) },
    state: { ...before, dated },
  }));

const LATE_PRICES_NOTICE =
  "Tomorrow's day-ahead prices are due and have not been given, so today's stand in for them in this curve.";

export const nextOffer = (
  policy: LivePolicy,
  before: LiveTrading,
  { soc, observed }: OfferRequest,
): Effect.Effect<Answered<OfferReply>, SunstackError> =>
  Effect.gen(function* () {
    const ready = yield* validated(NO_SOURCE, readyFor('offer', before.dated, observed));
    const { calendar, row, book } = ready;
    // Prices that came early are kept from the policy until the hour at which it was trained to have them.
    const { view, notices } = readBook(policy, ready, knownAtOffer(calendar, row).pricedHours, soc);
    if (arePricesDue(ready)) notices.push(LATE_PRICES_NOTICE);
    const bid = yield* Effect.promise(() => bidRow(policy, view, row, soc, book.commitments));
    const [commitment] = book.commitments;
    yield* requireNoBreach(policy.rules, 'offer', offerBreachesOf(policy.plant, soc, commitment, bid));

    const { points, reserveMw, regUpMw, regDownMw } = bid.offer;
    const dated = withOffer(ready);
    const reply = {
      timestamp: rowTimestamp(ready, row),
      offer: { points, reserveMw, regUpMw, regDownMw },
      commitment: { ...commitment },
      pvForecast: bid.pvForecast,
      action: bid.action,
      notices,
      due: dueIn(dated),
    };
    return { reply, state: { ...before, dated } };
  });
