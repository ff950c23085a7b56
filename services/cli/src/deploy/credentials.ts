import "reflect-metadata";
import { KeyObject, randomBytes, type webcrypto } from "node:crypto";
import * as x509 from "@peculiar/x509";

const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const DAY_MS = 86_400_000;
/** An expiry stops a site, so it is far off. */
const LIFETIME_MS = 3650 * DAY_MS;

export type Credentials = Readonly<Record<"ca.crt" | "tls.crt" | "tls.key", string>>;

export type Issuer = (name: string, hosts: readonly string[]) => Promise<Credentials>;

function newKeys(): Promise<webcrypto.CryptoKeyPair> {
  return crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
}

function terms(): Pick<
  x509.X509CertificateCreateParamsBase,
  "serialNumber" | "notBefore" | "notAfter"
> {
  return {
    serialNumber: `01${randomBytes(15).toString("hex")}`,
    // A cluster's clock may be behind this machine's.
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + LIFETIME_MS),
  };
}

/** One site's certificate authority. Its key is never saved, so nobody can issue more. */
export async function newAuthority(site: string): Promise<Issuer> {
  const own = await newKeys();
  const authority = await x509.X509CertificateGenerator.createSelfSigned({
    ...terms(),
    name: [{ CN: [`${site} authority`] }],
    keys: own,
    signingAlgorithm: ALGORITHM,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
    ],
  });
  return async (name, hosts) => {
    const keys = await newKeys();
    const { serverAuth, clientAuth } = x509.ExtendedKeyUsage;
    const certificate = await x509.X509CertificateGenerator.create({
      ...terms(),
      subject: [{ CN: [name] }],
      issuer: authority.subjectName,
      publicKey: keys.publicKey,
      signingKey: own.privateKey,
      signingAlgorithm: ALGORITHM,
      extensions: [
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        new x509.ExtendedKeyUsageExtension([serverAuth, clientAuth]),
        new x509.SubjectAlternativeNameExtension(hosts.map((value) => ({ type: "dns", value }))),
      ],
    });
    return {
      "ca.crt": `${authority.toString()}\n`,
      "tls.crt": `${certificate.toString()}\n`,
      "tls.key": String(KeyObject.from(keys.privateKey).export({ format: "pem", type: "pkcs8" })),
    };
  };
}
