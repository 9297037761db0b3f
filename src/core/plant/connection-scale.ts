// The rules are scale-free: k times the plant on k times the connection makes k times the bids and the money.
import { designFrom, type Design } from './design.js';

/** Drops the rounding error of a ratio, so that a design on the edge of a range stays on it. */
const SIGNIFICANT_DIGITS = 12;

const rescaled = (size: number, fromExportMw: number, toExportMw: number): number =>
  fromExportMw === toExportMw
    ? size
    : Number(((size * toExportMw) / fromExportMw).toPrecision(SIGNIFICANT_DIGITS));

/** The design that is to the second export limit what this one is to the first. */
export const rescaledDesign = (design: Design, fromExportMw: number, toExportMw: number): Design =>
  designFrom((part) => rescaled(design[part], fromExportMw, toExportMw));
