const SLOW_ABOVE_MS = 30;
const FAST_BELOW_MS = 20;

/** Between the two limits the verdict stays, so that jitter does not switch local echo on and off. */
export function isSlowLink(wasSlow: boolean, roundTripMs: number): boolean {
  return wasSlow ? roundTripMs >= FAST_BELOW_MS : roundTripMs > SLOW_ABOVE_MS;
}
