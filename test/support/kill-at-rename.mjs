// Preloaded into a command, which then dies just before the rename whose number is in KILL_AT_RENAME.
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';

const { rename } = fs;
let count = 0;
fs.rename = (from, to) => {
  if (++count === Number(process.env.KILL_AT_RENAME)) process.kill(process.pid, 'SIGKILL');
  return rename(from, to);
};
syncBuiltinESMExports();
