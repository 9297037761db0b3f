import { PassThrough } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bodyStore } from '../../src/service/body-store.js';

const limits = { maxBodyBytes: 100, maxHeldBytes: 250 };

function uploadTo(read, declaredBytes = limits.maxBodyBytes) {
  const upload = { stream: new PassThrough(), sent: [], outcome: undefined };
  read(upload.stream, declaredBytes).then((outcome) => (upload.outcome = outcome));
  return upload;
}

async function send(upload, bytes, { isLast = false } = {}) {
  upload.sent.push(...bytes);
  upload.stream[isLast ? 'end' : 'write'](Buffer.from(bytes));
  await turn();
}

it('keeps bodies intact and within the limit in any order of events, and gets all its room back', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.tuple(
          fc.nat(7),
          fc.constantFrom('send', 'send', 'send', 'end', 'break'),
          fc.uint8Array({ maxLength: 70, size: 'max' }),
        ),
        { maxLength: 40, size: 'max' },
      ),
      async (events) => {
        const read = bodyStore(limits);
        const uploads = Array.from({ length: 8 }, () => uploadTo(read));
        for (const [index, event, bytes] of events) {
          const upload = uploads[index];
          if (upload.outcome !== undefined) continue;
          if (event === 'break') await turn(upload.stream.destroy());
          else await send(upload, bytes, { isLast: event === 'end' });
          const held = uploads.filter(({ outcome }) => outcome === undefined || outcome.kind === 'whole');
          expect(held.flatMap(({ sent }) => sent).length).toBeLessThanOrEqual(limits.maxHeldBytes);
        }
        for (const { outcome, sent, stream } of uploads) {
          if (outcome?.kind === 'whole') expect([...outcome.body]).toEqual(sent);
          outcome?.release?.();
          stream.destroy();
        }
        await turn();
        for (const size of [100, 100, 50]) {
          const upload = uploadTo(read, size);
          await send(upload, new Uint8Array(size), { isLast: true });
          expect(upload.outcome.kind).toBe('whole');
        }
      },
    ),
  ));

it('drops the upload that has been silent longest, and never a whole body', async () => {
  const read = bodyStore(limits);
  const [whole, slow, silent, newcomer, late] = Array.from({ length: 5 }, () => uploadTo(read));
  await send(whole, new Uint8Array(100), { isLast: true });
  await send(slow, [1]);
  await send(silent, new Uint8Array(90));
  await send(slow, [2]);
  await send(newcomer, new Uint8Array(100), { isLast: true });
  expect([slow.outcome, silent.outcome.kind, newcomer.outcome.kind]).toEqual([undefined, 'noRoom', 'whole']);
  await send(late, new Uint8Array(100));
  expect([whole.outcome.body.length, late.outcome.kind]).toEqual([100, 'noRoom']);
});
