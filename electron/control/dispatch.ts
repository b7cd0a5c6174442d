import { ErrorCode, RpcError, toRpcError } from './errors';
import { MAX_BATCH_CALLS } from './limits';
import { errorReply, type Reply, type RequestId } from './messages';

export type Method = (params: unknown) => unknown;

type FindMethod = (name: string) => Method | undefined;

/**
 * Runs one request or a batch, and resolves to what goes back: nothing, for notifications. The methods start before
 * this returns, in order, so input sent in order reaches tmux in order.
 */
export async function dispatch(message: unknown, findMethod: FindMethod): Promise<Reply | Reply[] | undefined> {
  const problem = batchProblem(message);
  if (problem) return errorReply(null, problem);
  const requests: unknown[] = Array.isArray(message) ? message : [message];
  const answers = await Promise.all(requests.map((request) => answer(request, findMethod)));
  const replies = answers.filter((reply) => reply !== undefined);
  return Array.isArray(message) && replies.length > 0 ? replies : replies[0];
}

function batchProblem(message: unknown): RpcError | undefined {
  if (!Array.isArray(message)) return undefined;
  if (message.length === 0) return invalidRequest('a batch cannot be empty');
  if (message.length <= MAX_BATCH_CALLS) return undefined;
  return new RpcError(ErrorCode.LimitExceeded, `Request refused: a batch holds at most ${MAX_BATCH_CALLS} calls`);
}

async function answer(request: unknown, findMethod: FindMethod): Promise<Reply | undefined> {
  const id = isObject(request) && isId(request.id) ? request.id : null;
  try {
    const result = await call(request, findMethod);
    return isNotification(request) ? undefined : { jsonrpc: '2.0', id, result: result === undefined ? {} : result };
  } catch (thrown) {
    const error = toRpcError(thrown);
    return isNotification(request) && error.code !== ErrorCode.InvalidRequest ? undefined : errorReply(id, error);
  }
}

/** A failure settles in as many steps as a success, so that calls which need no waiting are answered in order. */
function call(request: unknown, findMethod: FindMethod): Promise<unknown> {
  return new Promise((resolve) => {
    const { name, params } = checkRequest(request);
    const method = findMethod(name);
    if (!method) throw new RpcError(ErrorCode.MethodNotFound, `Unknown method: ${name}`, { field: 'method' });
    resolve(method(params));
  });
}

function checkRequest(request: unknown): { name: string; params: unknown } {
  if (!isObject(request)) throw invalidRequest('a request must be an object');
  const { jsonrpc, id, method, params } = request;
  if (jsonrpc !== '2.0') throw invalidRequest('jsonrpc must be "2.0"', 'jsonrpc');
  if (id !== undefined && !isId(id)) throw invalidRequest('id must be a string, a number or null', 'id');
  if (typeof method !== 'string') throw invalidRequest('method must be a string', 'method');
  if (params !== undefined && typeof params !== 'object') throw invalidRequest('params must be an object', 'params');
  return { name: method, params: params ?? undefined };
}

function invalidRequest(problem: string, field?: string): RpcError {
  return new RpcError(ErrorCode.InvalidRequest, `Invalid request: ${problem}`, field && { field });
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isId(value: unknown): value is RequestId {
  return value === null || typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}

function isNotification(request: unknown): boolean {
  return isObject(request) && request.id === undefined;
}
