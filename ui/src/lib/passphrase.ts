export const SHORTEST = 8;

/** What is wrong with each of the two entries of a new passphrase, if anything. */
export function passphraseFaults(passphrase: string, again: string) {
  return {
    passphrase: [...passphrase].length < SHORTEST ? `Use at least ${SHORTEST} characters.` : null,
    again: again === passphrase ? null : "The two do not match.",
  };
}
