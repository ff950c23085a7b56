import type { Cancel } from "@quorate/runtime";
import sodium from "sodium-native";

type Verify = typeof sodium.crypto_sign_verify_detached;

/** From outside the library, so that the production code needs no way to skip a check. */
function wrapVerify(wrap: (verify: Verify) => Verify): Cancel {
  const library: { crypto_sign_verify_detached: Verify } = sodium;
  const verify = library.crypto_sign_verify_detached;
  library.crypto_sign_verify_detached = wrap(verify);
  return () => {
    library.crypto_sign_verify_detached = verify;
  };
}

/** Has this process check each distinct signature once, however many simulated nodes ask. */
export function shareSignatureChecks(): Cancel {
  const verdicts = new Map<string, boolean>();
  return wrapVerify((verify) => (signature, message, key) => {
    // The first two have fixed lengths, so no two questions read alike.
    const question =
      signature.toString("latin1") + key.toString("latin1") + message.toString("latin1");
    const verdict = verdicts.get(question) ?? verify(signature, message, key);
    verdicts.set(question, verdict);
    return verdict;
  });
}

/** Call after `shareSignatureChecks`, to hear of the shared ones too. */
export function watchSignatureChecks(onCheck: () => void): Cancel {
  return wrapVerify((verify) => (signature, message, key) => {
    onCheck();
    return verify(signature, message, key);
  });
}
