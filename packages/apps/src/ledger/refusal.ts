export const CODE = {
  malformed: 2,
  // 3 is a query's, for a height that is not kept.
  badSignature: 4,
  wrongNonce: 5,
  lowFee: 6,
  lowBalance: 7,
  notOwner: 8,
  stakingRule: 9,
  notReady: 10,
} as const;

/** Why a transaction fails. It is no `Error`, because a stack would cost more than the check. */
export class Refusal {
  constructor(
    readonly code: number,
    readonly log: string,
  ) {}
}

export function refuse(reason: keyof typeof CODE, log: string): never {
  throw new Refusal(CODE[reason], log);
}
