// Time, memory and money for size and train with default settings. Arguments keep the jobs whose names hold them.
import {
  chosenJobs,
  FRESH_PATH,
  median,
  onBoth,
  readArguments,
  rounded,
  show,
  WEEK,
  yardstickSeconds,
  yearPath,
} from './support/measure.js';
import { figuresOf, timeTraining, TRAINING_OPTIONS } from './support/training.js';

const options = readArguments(TRAINING_OPTIONS);
const years = (data, test) => ['--data', yearPath(data), '--test', yearPath(test)];
const trained =
  (...args) =>
  (name) =>
    timeTraining(name, args, options, yardstick);

/** `bound` sizes the same year with foresight. Below 1, learning is the faster. */
function sizedBesideBound(name) {
  const sizings = timeTraining(name, ['size', ...years('caiso-2023', 'caiso-2024')], options, yardstick);
  const bound = onBoth(options.against, ['bound', '--data', yearPath('caiso-2023')]);
  show('bound caiso-2023', bound, yardstick);
  const ratioOn = (build) =>
    bound[build] && rounded(median(sizings.map((run) => run[build].seconds)) / bound[build].seconds, 2);
  console.log('size over bound', JSON.stringify({ seconds: ratioOn('ours'), against: ratioOn('theirs') }));
}

function example(name) {
  show(name, onBoth(options.against, ['example', '--out', FRESH_PATH, '--json']), yardstick, figuresOf);
}

const jobs = chosenJobs(
  {
    'size caiso-2023': sizedBesideBound,
    ...Object.fromEntries(
      [1, 2, 3, 4].map((number) => [
        `size case ${number}`,
        trained('size', '--data', WEEK, '--scenario', `paper-case-${number}`),
      ]),
    ),
    'train caiso-2023, unseen 2024': trained(
      'train',
      '--design',
      '15/10/20',
      ...years('caiso-2023', 'caiso-2024'),
    ),
    'train ercot-2022, unseen 2023': trained(
      'train',
      '--design',
      '15/10/20',
      ...years('ercot-2022', 'ercot-2023'),
    ),
    'example (synthetic)': example,
  },
  options.words,
);

const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
for (const [name, run] of jobs) run(name);
