import { equalBytes } from "@quorate/crypto";
import { type RpcProvider, type TrustRoot, VerificationError } from "@quorate/light";
import { readGenesis, type ServiceContext, UserError } from "@quorate/runtime";
import { type Header, headerHash, initialValidatorSet } from "@quorate/types";

/** What a genesis fixes of the first header. Its time starts the trusting period. */
export type FirstHeader = Pick<Header, "chainId" | "height" | "time" | "validatorsHash">;

export async function readFirstHeader(context: ServiceContext): Promise<FirstHeader> {
  const { chainId, initialHeight, time, validators } = await readGenesis(context);
  if (validators.length === 0) {
    throw new UserError("light.trust_genesis: the genesis file names no validators to trust");
  }
  const validatorsHash = initialValidatorSet(validators).hash;
  return { chainId, height: initialHeight, time, validatorsHash };
}

/** The caller still has to check that the header's validators have signed it. */
export async function genesisRoot(
  expected: FirstHeader,
  provider: RpcProvider,
  signal: AbortSignal,
): Promise<TrustRoot> {
  const { height } = expected;
  const { header } = await provider.signedHeader(height, signal);
  const differences = [
    header.chainId !== expected.chainId && "chain id",
    header.time !== expected.time && "time",
    !equalBytes(header.validatorsHash, expected.validatorsHash) && "validators",
  ].filter(Boolean);
  if (differences.length === 0) return { height, hash: headerHash(header) };
  throw new VerificationError(
    `height ${height} from ${provider.name} differs from the genesis in its ${differences.join(" and ")}`,
  );
}
