/** A request failed in a way that may pass, so it is worth making again. */
export class TransientFault {
  readonly _tag = 'TransientFault';
  constructor(
    readonly message: string,
    /** The server's Retry-After. */
    readonly retryAfterSeconds: number = 0,
  ) {}
}
