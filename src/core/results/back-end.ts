/** The library and the hardware that really did a piece of work. */
export interface BackEnd {
  readonly library: string;
  readonly version: string;
  readonly device: 'cpu' | 'cuda';
}
