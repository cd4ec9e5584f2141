// Tokens from authorities that break one rule each, made with OpenSSL.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, gist, scratch } from "./support";

const { folder, write } = scratch();
const openssl = (command: string) => execFileSync("openssl", command.split(" "), { cwd: folder, stdio: "pipe" });
const read = (name: string) => readFileSync(join(folder, name));

const EC = "ec -pkeyopt ec_paramgen_curve:P-256";
const AUTHORITY = "basicConstraints=critical,CA:TRUE";
const STAMPING = "extendedKeyUsage=critical,timeStamping";

function certify(name: string, issuer: string | undefined, extensions: string, key = EC) {
  write("extensions", extensions);
  openssl(`req -new -newkey ${key} -nodes -keyout ${name}.key -subj /CN=${name} -out request`);
  const by = issuer ? `-CA ${issuer}.pem -CAkey ${issuer}.key` : `-key ${name}.key`;
  openssl(`x509 -req -in request ${by} -days 30 -extfile extensions -out ${name}.pem`);
}
certify("root", undefined, AUTHORITY);

const element = (tag: number, ...parts: Buffer[]) => {
  const content = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, content.length), content]);
};
const HASHES = { sha256: "0609608648016503040201", sha1: "06052b0e03021a" };

interface Authority {
  signer?: string;
  key?: string;
  middle?: string;
  /** A second intermediate, below the first. */
  lower?: string;
  signing?: string;
  imprint?: keyof typeof HASHES;
  daysFromNow?: number;
}

function stamp({ signer = STAMPING, key, middle = AUTHORITY, lower, imprint = "sha256", ...rest }: Authority) {
  certify("middle", "root", middle);
  if (lower) certify("lower", "middle", lower);
  certify("signer", lower ? "lower" : "middle", signer, key);
  write("others.pem", Buffer.concat(["root", "middle", ...(lower ? ["lower"] : [])].map((it) => read(`${it}.pem`))));

  const time = new Date(Date.now() + (rest.daysFromNow ?? 1) * 86_400_000).toISOString().replace(/[-T:]|\.\d+/g, "");
  const digest = element(4, createHash(imprint).update("data").digest());
  const message = element(0x30, element(0x30, Buffer.from(HASHES[imprint], "hex")), digest);
  const [version, policy, serial] = [Buffer.of(2, 1, 1), Buffer.of(6, 2, 42, 3), Buffer.of(2, 1, 9)];
  write("info", element(0x30, version, policy, message, serial, element(0x18, Buffer.from(time))));
  return openssl(
    "cms -sign -binary -nodetach -in info -econtent_type 1.2.840.113549.1.9.16.1.4 -outform DER " +
      `-certfile others.pem -signer signer.pem -inkey signer.key ${rest.signing ?? "-cades"}`,
  );
}

const data = [new File(["data"], "data")];
const trusted = { data, roots: [new File([read("root.pem")], "root.pem")] };

test.each<[string, string, Authority]>([
  ["an honest authority", "verified", {}],
  ["a P-521 key, named by its identifier", "verified", { key: EC.replace("256", "521"), signing: "-cades -keyid" }],
  ["BER of indefinite length", "verified", { signing: "-cades -stream" }],
  ["RSA-PSS", "verified", { key: "rsa:2048", signing: "-cades -keyopt rsa_padding_mode:pss" }],
  ["a short RSA key", "unproven: token_signature", { key: "rsa:1024" }],
  ["a SHA-1 signature", "unproven: strength", { key: "rsa:2048", signing: "-cades -md sha1" }],
  ["a SHA-1 imprint", "unproven: strength", { imprint: "sha1" }],
  ["no ESSCertID", "unproven: certificate", { signing: "-md sha256" }],
  ["a signer for servers", "unproven: certificate", { signer: "extendedKeyUsage=critical,serverAuth" }],
  ["a second purpose", "unproven: certificate", { signer: `${STAMPING},codeSigning` }],
  ["a purpose that is not critical", "unproven: certificate", { signer: "extendedKeyUsage=timeStamping" }],
  ["a key that may not sign", "unproven: certificate", { signer: `${STAMPING}\nkeyUsage=keyAgreement` }],
  ["an unknown critical extension", "unproven: certificate", { signer: `${STAMPING}\n1.2.3=critical,ASN1:NULL` }],
  ["an issuer that is no authority", "unproven: path", { middle: "basicConstraints=CA:FALSE" }],
  ["an issuer that may not certify", "unproven: path", { middle: `${AUTHORITY}\nkeyUsage=digitalSignature` }],
  ["an issuer for servers", "unproven: path", { middle: `${AUTHORITY}\nextendedKeyUsage=serverAuth` }],
  ["a path within its length", "verified", { middle: `${AUTHORITY},pathlen:1`, lower: AUTHORITY }],
  ["a path beyond it", "unproven: path", { middle: `${AUTHORITY},pathlen:0`, lower: AUTHORITY }],
  ["a time before the certificate", "unproven: path", { daysFromNow: -2 }],
  ["a time after it", "unproven: path", { daysFromNow: 32 }],
])("%s gives %s", async (_, expected, authority) => {
  expect(gist(await check("t.tst", stamp(authority), trusted))).toBe(expected);
});

test("a root earns nothing by being in the token, or by its name", async () => {
  const token = stamp({});
  openssl(`req -x509 -newkey ${EC} -nodes -keyout twin.key -subj /CN=root -out twin.pem`);
  for (const roots of [[], [new File([read("twin.pem")], "twin.pem")]]) {
    expect(gist(await check("t.tst", token, { data, roots }))).toBe("unproven: path");
  }
});

test("no changed byte crashes the reader, and none in what is signed goes unnoticed", async () => {
  const token = stamp({});
  openssl("x509 -in signer.pem -outform DER -out signer.der");
  const signed = [read("info"), read("signer.der"), token.subarray(-64)].map((part) => ({
    start: token.indexOf(part),
    end: token.indexOf(part) + part.length,
  }));
  for (let at = 0; at < token.length; at++) {
    const changed = Uint8Array.from(token, (byte, place) => (place === at ? byte ^ (1 << (at % 8)) : byte));
    const verdict = gist(await check("t.tst", changed, trusted));
    if (signed.some(({ start, end }) => at >= start && at < end)) expect(verdict, `byte ${at}`).not.toBe("verified");
  }
});
