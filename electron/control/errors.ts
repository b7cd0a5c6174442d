import type { z } from 'zod';
import { errorMessage } from '../../shared/text/text';
import { JsonError, JsonLimitError } from '../json/errors';

/** Public: scripts tell errors apart by these numbers. The first five are JSON-RPC's own. */
export const ErrorCode = {
  ParseError: -32700,
  InvalidRequest: -32600,
  MethodNotFound: -32601,
  InvalidParams: -32602,
  InternalError: -32603,
  UnknownConnection: -32001,
  UnknownPane: -32002,
  UnknownWindow: -32003,
  Ambiguous: -32004,
  TmuxFailed: -32005,
  NotAttached: -32006,
  Refused: -32007,
  LimitExceeded: -32008,
  SlowSubscriber: -32009,
} as const;

export type ErrorCode = (typeof ErrorCode)[keyof typeof ErrorCode];

export class RpcError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly data?: unknown,
  ) {
    super(message);
  }
}

export function toRpcError(error: unknown): RpcError {
  return error instanceof RpcError ? error : new RpcError(ErrorCode.InternalError, errorMessage(error));
}

/** The reply to input that the reader refused. */
export function unreadableRequest(error: JsonError): RpcError {
  const position = { line: error.line, column: error.column, offset: error.offset };
  return error instanceof JsonLimitError
    ? new RpcError(ErrorCode.LimitExceeded, `Request refused: ${error.message}`, position)
    : new RpcError(ErrorCode.ParseError, `Parse error: ${error.message}`, position);
}

/** Checks a method's params. The error names the first field that is wrong, in its message and as `data.field`. */
export function parseParams<Schema extends z.ZodType>(schema: Schema, params: unknown): z.output<Schema> {
  const parsed = schema.safeParse(params ?? {});
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0]!;
  const isUnknownField = issue.code === 'unrecognized_keys';
  const field = fieldName(isUnknownField ? [...issue.path, issue.keys[0]!] : issue.path);
  const problem = isUnknownField ? 'no such field' : issue.message.replace(/^Invalid input: /, '');
  throw new RpcError(ErrorCode.InvalidParams, `Invalid params: ${field}: ${problem}`, { field });
}

function fieldName(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '') || 'params';
}
