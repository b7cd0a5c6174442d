// Everything goes to stderr: stdout belongs to the command that the user asked for.

const HEARTBEAT_MS = 10_000;

/** @param {string} message */
export function report(message) {
  process.stderr.write(`mullion: ${message}\n`);
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  if (!(error instanceof Error)) return String(error);
  return error.cause ? `${error.message}: ${messageOf(error.cause)}` : error.message;
}

/**
 * Announces a step, and shows that it is alive for as long as it takes.
 * @template Result
 * @param {string} title
 * @param {() => Promise<Result>} work
 * @returns {Promise<Result>}
 */
export async function step(title, work) {
  const start = Date.now();
  report(`${title}…`);
  const heartbeat = setInterval(() => report(`${title}… ${Math.round((Date.now() - start) / 1000)} s`), HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
  }
}

/**
 * Runs a script's body, and turns a failure into a message instead of a stack trace.
 * @param {() => Promise<unknown>} body
 */
export async function runScript(body) {
  try {
    await body();
  } catch (error) {
    report(messageOf(error));
    process.exitCode = 1;
  }
}
