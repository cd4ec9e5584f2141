/** One fingerprint or key to a line, or separated by commas. Spaces are kept: a fingerprint is written in groups. */
export function parseSigners(text: string): string[] {
  return text
    .split(/[,;\n]/)
    .map((signer) => signer.trim())
    .filter(Boolean);
}
