// Well-formed values over each field's whole range. Signatures and hashes are random bytes.
import { addressOf, compareBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import { testKeys } from "@quorate/testkit";
import fc from "fast-check";
import * as types from "../src/index.ts";

const MAX_INT64 = 2n ** 63n - 1n;
const KEYS = [...testKeys(4), ...testKeys(2, "secp256k1")].map(({ publicKey }) => publicKey);

const record = (shape) => fc.record(shape, { noNullPrototype: true });
const bytesOf = (length) => fc.uint8Array({ minLength: length, maxLength: length });
/** Zero is left out of protobuf, so it and the other end of each range must come up often. */
const bigInt = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.bigInt(min, max));
const integer = (min, max) => bigInt(BigInt(min), BigInt(max)).map(Number);

const hash = bytesOf(32);
const hashOrNone = fc.oneof(hash, fc.constant(NO_BYTES));
const address = bytesOf(20);
const signature = bytesOf(64);
const height = integer(1, Number.MAX_SAFE_INTEGER);
const ordinal = integer(0, 2 ** 31 - 1);
const uint64 = bigInt(0n, 2n ** 64n - 1n);
const power = bigInt(1n, types.MAX_TOTAL_POWER / BigInt(KEYS.length));
const time = fc.oneof(
  bigInt(types.ZERO_TIME, types.parseTime("9999-12-31T23:59:59.999999999Z")),
  fc.constantFrom(-1n, 0n, 1n, types.SECOND),
);
const blockId = record({ hash, parts: record({ total: integer(1, 2 ** 32 - 1), hash }) });
const NO_EXTENSION = { extension: NO_BYTES, extensionSignature: NO_BYTES };
const extended = fc.oneof(
  fc.constant(NO_EXTENSION),
  record({ extension: fc.uint8Array(), extensionSignature: signature }),
);

export const header = record({
  version: record({ block: fc.constant(types.PROTOCOL.block), app: uint64 }),
  chainId: fc
    .string({ unit: "binary", maxLength: 12 })
    .filter((text) => utf8(text).length <= types.MAX_CHAIN_ID_BYTES),
  height,
  time,
  lastBlockId: fc.oneof(blockId, fc.constant(types.ZERO_BLOCK_ID)),
  lastCommitHash: hashOrNone,
  dataHash: hashOrNone,
  validatorsHash: hashOrNone,
  nextValidatorsHash: hashOrNone,
  consensusHash: hashOrNone,
  appHash: fc.uint8Array(),
  lastResultsHash: hashOrNone,
  evidenceHash: hashOrNone,
  proposerAddress: address,
});

const plainVote = record({
  type: fc.constantFrom("prevote", "precommit"),
  height,
  round: ordinal,
  blockId: fc.option(blockId, { nil: undefined }),
  timestamp: time,
  validatorAddress: address,
  validatorIndex: ordinal,
  signature,
}).map((fields) => ({ ...fields, ...NO_EXTENSION }));

export const vote = fc
  .tuple(plainVote, extended)
  .map(([plain, extension]) => (types.isExtendable(plain) ? { ...plain, ...extension } : plain));

export const proposal = ordinal.chain((round) =>
  record({
    height,
    round: fc.constant(round),
    validRound: integer(-1, round - 1),
    blockId,
    timestamp: time,
    signature,
  }),
);

const signed = record({ validatorAddress: address, timestamp: time, signature });
const commitSig = fc.oneof(
  fc.constant(types.ABSENT_SIG),
  signed.map((sig) => ({ ...sig, ...NO_EXTENSION, flag: types.BlockIdFlag.NIL })),
  fc
    .tuple(signed, extended)
    .map(([sig, extension]) => ({ ...sig, ...extension, flag: types.BlockIdFlag.COMMIT })),
);

export const extendedCommit = record({
  height,
  round: ordinal,
  blockId,
  signatures: fc.array(commitSig, { minLength: 1, maxLength: 4 }),
});

export const commit = fc.oneof(
  { arbitrary: extendedCommit.map(types.withoutExtensions), weight: 5 },
  { arbitrary: fc.constant(types.EMPTY_COMMIT), weight: 1 },
);

const compareVotes = (a, b) =>
  compareBytes(types.blockIdSortKey(a.blockId), types.blockIdSortKey(b.blockId));

export const evidence = record({
  votes: fc.tuple(plainVote, plainVote).filter(([a, b]) => compareVotes(a, b) !== 0),
  totalPower: power,
  validatorPower: power,
  timestamp: time,
}).map(({ votes, ...fields }) => {
  const [voteA, voteB] = votes.toSorted(compareVotes);
  return { kind: "duplicate-vote", voteA, voteB, ...fields };
});

export const block = record({
  header,
  txs: fc.array(fc.uint8Array(), { maxLength: 5 }),
  evidence: fc.array(evidence, { maxLength: 2 }),
  lastCommit: commit,
});

export const validator = record({
  publicKey: fc.constantFrom(...KEYS),
  power,
  priority: fc.oneof(bigInt(-MAX_INT64 - 1n, MAX_INT64), fc.constant(0n)),
}).map((fields) => ({ ...fields, address: addressOf(fields.publicKey) }));

export const validatorSet = fc
  .uniqueArray(validator, { minLength: 1, maxLength: 5, selector: ({ publicKey }) => publicKey })
  .chain((members) =>
    fc
      .constantFrom(undefined, ...members)
      .map((proposer) => types.ValidatorSet.of(members, proposer?.address)),
  );

export const params = fc
  .oneof(fc.constant(-1), integer(1, types.MAX_BLOCK_BYTES))
  .chain((maxBytes) =>
    record({
      block: record({ maxBytes: fc.constant(maxBytes), maxGas: bigInt(-1n, MAX_INT64) }),
      evidence: record({
        maxAgeNumBlocks: bigInt(1n, MAX_INT64),
        maxAgeDuration: bigInt(1n, MAX_INT64),
        maxBytes: integer(0, maxBytes === -1 ? types.MAX_BLOCK_BYTES : maxBytes),
      }),
      validator: record({
        pubKeyTypes: fc.shuffledSubarray(["ed25519", "secp256k1"], { minLength: 1 }),
      }),
      version: record({ app: uint64 }),
      abci: record({ voteExtensionsEnableHeight: bigInt(0n, MAX_INT64) }),
    }),
  );
