import { readdirSync, readFileSync } from 'node:fs';

const textOf = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();
const packageFolderOf = (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)[0];

/** The distinct copyright and licence comments at the top of some files. */
function headersOf(files) {
  const headers = files.map((file) => /^(?:\/\/.*\n|\n)*/.exec(textOf(file))[0]);
  const notices = headers
    .flatMap((header) => header.split('\n\n'))
    .filter((part) => /copyright|licen[cs]e/i.test(part));
  return [...new Set(notices.map((notice) => notice.replace(/^\/\/ ?/gm, '').trim()))];
}

function noticeOf(folder, files) {
  const { name, version, license, author } = JSON.parse(textOf(`${folder}/package.json`));
  const licenceFiles = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)(\.|$)/i.test(file))
    .sort();
  // Some packages ship no licence file, and carry their terms in each source file.
  const texts =
    licenceFiles.length > 0 ? licenceFiles.map((file) => textOf(`${folder}/${file}`)) : headersOf(files);
  if (texts.length === 0) throw new Error(`${name} cannot be bundled: its licence was not found`);
  const by = author === undefined ? '' : `, by ${author.name ?? author}`;
  return [`${name} ${version}${by}\nLicence: ${license}`, ...texts].join('\n\n');
}

/** The notices that must go with our copies of these files from node_modules. */
export function licencesOf(packageFiles) {
  const notices = [...new Set(packageFiles.map(packageFolderOf))].map((folder) =>
    noticeOf(
      folder,
      packageFiles.filter((file) => packageFolderOf(file) === folder),
    ),
  );
  const parts = [
    'The files in bundle/, and report/html/chart.umd.min.js, include code from the packages below, under their own licences.',
    ...notices,
    // It asks for a copy of itself, which the packages that use it do not hold.
    textOf(new URL('apache-2.0.txt', import.meta.url)),
  ];
  return `${parts.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
