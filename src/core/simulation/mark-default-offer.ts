// Apart from the rules themselves, because what is compiled may call none of JavaScript's own functions.
import { offerPhysical } from '../market/rules/offer.js';
import { DEFAULT_OFFER_MARK } from './permitted.js';

Object.defineProperty(offerPhysical, DEFAULT_OFFER_MARK, { value: true });
