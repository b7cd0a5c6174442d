import type { ReaderOptions } from '../json/reader';

const MEBIBYTE = 1024 * 1024;

export const REQUEST_LIMITS: ReaderOptions = {
  maxValueBytes: 4 * MEBIBYTE,
  maxDocumentBytes: 16 * MEBIBYTE,
  maxDepth: 256,
  // A 64-bit request id has to come back as it was sent.
  bigIntegers: true,
};

/** Calls in one batch. Each earns a reply, so a batch of tiny calls could otherwise cost many times its size. */
export const MAX_BATCH_CALLS = 4096;

/** A client's further requests wait, unread, while this many of its calls are running. */
export const MAX_RUNNING_CALLS = 256;

/** Unsent bytes for one client. Beyond this a subscriber is dropped, and other clients' requests wait. */
export const MAX_BACKLOG_BYTES = 16 * MEBIBYTE;
