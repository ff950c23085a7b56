import { createPrivateKey, createPublicKey, X509Certificate } from "node:crypto";
import type { SecureContextOptions, TLSSocket } from "node:tls";
import { nodeIdOf, type PrivateKey } from "@quorate/crypto";
import { UserError } from "@quorate/runtime";

// Node reads certificates but cannot make them, so these few lines write the DER (RFC 5280, 8410).
const TAG = { integer: 2, bits: 3, octets: 4, oid: 6, text: 12, time: 24, sequence: 48, set: 49 };

function der(tag: number, ...contents: Uint8Array[]): Buffer {
  const body = Buffer.concat(contents);
  // Nothing here reaches 256 bytes.
  const length = body.length < 128 ? [body.length] : [0x81, body.length];
  return Buffer.concat([Uint8Array.of(tag, ...length), body]);
}

const ED25519 = der(TAG.sequence, der(TAG.oid, Uint8Array.of(43, 101, 112)));
const COMMON_NAME = der(TAG.oid, Uint8Array.of(85, 4, 3));
const NAME = der(
  TAG.sequence,
  der(TAG.set, der(TAG.sequence, COMMON_NAME, der(TAG.text, Buffer.from("quorate")))),
);
const ALWAYS_VALID = der(
  TAG.sequence,
  der(TAG.time, Buffer.from("19000101000000Z")),
  der(TAG.time, Buffer.from("99991231235959Z")),
);

/** TLS settings that show the node key in a self-signed certificate. */
export function tlsIdentity(nodeKey: PrivateKey): SecureContextOptions {
  if (nodeKey.publicKey.type !== "ed25519") throw new UserError("the node key must be Ed25519");
  const version = der(TAG.integer, Uint8Array.of(0));
  const pkcs8 = der(
    TAG.sequence,
    version,
    ED25519,
    der(TAG.octets, der(TAG.octets, nodeKey.secret)),
  );
  const key = createPrivateKey({ key: pkcs8, format: "der", type: "pkcs8" });
  const publicKey = createPublicKey(key).export({ format: "der", type: "spki" });
  const serial = der(TAG.integer, Uint8Array.of(1));
  const signed = der(TAG.sequence, serial, ED25519, NAME, ALWAYS_VALID, NAME, publicKey);
  const signature = der(TAG.bits, Uint8Array.of(0), nodeKey.sign(signed));
  return {
    key: key.export({ format: "pem", type: "pkcs8" }),
    cert: new X509Certificate(der(TAG.sequence, signed, ED25519, signature)).toString(),
    minVersion: "TLSv1.3",
  };
}

/**
 * The id of the other end. The handshake has proved that it holds the certificate's key, which is
 * all that matters: the certificate's names, dates and issuer mean nothing here.
 */
export function provenId(socket: TLSSocket): string {
  const key = socket.getPeerX509Certificate()?.publicKey;
  if (key?.asymmetricKeyType !== "ed25519") throw new Error("the peer showed no Ed25519 node key");
  const bytes = Buffer.from(key.export({ format: "jwk" }).x ?? "", "base64url");
  return nodeIdOf({ type: "ed25519", bytes });
}
