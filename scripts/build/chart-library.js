import { copyFileSync } from 'node:fs';

const SCRIPT = 'node_modules/chart.js/dist/chart.umd.min.js';
/** The script has this package built in. */
const COLOURS = 'node_modules/@kurkle/color/package.json';

/** A report needs one file of Chart.js's 7 MB, so that file is shipped. Gives the files of node_modules behind it. */
export function copyChartLibrary() {
  copyFileSync(SCRIPT, 'dist/report/html/chart.umd.min.js');
  return [SCRIPT, COLOURS];
}
