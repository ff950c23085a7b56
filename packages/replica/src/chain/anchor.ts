import { equalBytes } from "@quorate/crypto";
import type * as sync from "@quorate/proto/sync";
import {
  check,
  checkParams,
  headerFromProto,
  paramsFromProto,
  paramsHash,
  required,
  validatorSetFromProto,
} from "@quorate/types";
import { type KeptHeader, verifyAncestors } from "./kept-header.ts";
import type { ChainState } from "./state.ts";

/** Where a chain that starts from a snapshot begins. */
export interface Anchor {
  readonly last: KeptHeader;
  readonly state: ChainState;
}

/** Trusts the header `next`, and throws unless the rest is what that header's hashes name. */
export function verifyAnchor(proto: sync.Anchor): Anchor {
  const next = headerFromProto(proto.next);
  const outlook = required(proto.state?.outlook, "the state's validators and parameters");
  const kept = required(proto.state?.last, "the state's header");
  const last = verifyAncestors([kept], next)[0] as KeptHeader;
  const validators = validatorSetFromProto(outlook.validators);
  const nextValidators = validatorSetFromProto(outlook.nextValidators);
  const params = paramsFromProto(outlook.params);
  checkParams(params);
  check(
    equalBytes(validators.hash, next.validatorsHash) &&
      equalBytes(nextValidators.hash, next.nextValidatorsHash),
    "a state has other validators than its header names",
  );
  check(Boolean(validators.proposer && nextValidators.proposer), "a state names no proposer");
  check(equalBytes(paramsHash(params), next.consensusHash), "a state has other parameters");
  const state = {
    chainId: next.chainId,
    height: next.height,
    lastHeight: last.header.height,
    lastBlockId: next.lastBlockId,
    lastTime: last.header.time,
    lastValidators: last.validators,
    validators,
    nextValidators,
    params,
    appVersion: next.version.app,
    appHash: next.appHash,
    lastResultsHash: next.lastResultsHash,
  };
  return { last, state };
}
