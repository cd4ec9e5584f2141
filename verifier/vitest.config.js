// No test is timed. These limits only end one that hangs.
export default { test: { testTimeout: 300_000, hookTimeout: 300_000, expect: { poll: { timeout: 60_000 } } } };
