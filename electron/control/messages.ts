import type { Action } from '../../shared/model/actions';
import { BinaryEncoder } from '../../shared/binary/encoder';
import { GrowingWriter } from '../../shared/byte-writer';
import { childrenOf, type LayoutNode } from '../../shared/model/layout';
import { type JsonWritable, JsonWriter } from '../json/writer';
import { ErrorCode, RpcError, toRpcError } from './errors';

export type Encoding = 'json' | 'binary';

export type RequestId = string | number | bigint | null;

export type Reply = { jsonrpc: '2.0'; id: RequestId } & (
  { result: unknown } | { error: { code: number; message: string; data?: unknown } }
);

const scratch = new GrowingWriter();

export function errorReply(id: RequestId, { code, message, data }: RpcError): Reply {
  return { jsonrpc: '2.0', id, error: { code, message, data } };
}

/** A result that cannot be encoded becomes an error, so that its caller is not left waiting. */
export function encodeReplies(replies: Reply | Reply[], encoding: Encoding): Uint8Array {
  try {
    return encode(replies, encoding);
  } catch {
    const checked = (reply: Reply): Reply => encodableReply(reply, encoding);
    return encode(Array.isArray(replies) ? replies.map(checked) : checked(replies), encoding);
  }
}

function encodableReply(reply: Reply, encoding: Encoding): Reply {
  try {
    encode([reply], encoding);
    return reply;
  } catch (error) {
    const message = `The result cannot be encoded: ${toRpcError(error).message}`;
    return errorReply(reply.id, new RpcError(ErrorCode.InternalError, message));
  }
}

/** In the binary encoding an event goes without the JSON-RPC envelope, which would outweigh most pane output. */
export function encodeEvent(connection: number, action: Action, encoding: Encoding): Uint8Array {
  const { event, id } = action;
  if (encoding === 'binary') return encode({ connection, event, id, data: action.data }, encoding);
  const params = { connection, event, id, data: jsonData(action) };
  return encode({ jsonrpc: '2.0', method: 'event', params }, encoding);
}

function jsonData(action: Action): unknown {
  if (action.event === 'layout_change') return layoutJson(action.data);
  if (action.event !== 'windows_changed') return action.data;
  const windows = action.data.windows.map((window) => ({ ...window, layout: layoutJson(window.layout) }));
  return { ...action.data, windows };
}

/** A tree that writes its keys in the public order, however its nodes were put together. */
function layoutJson(node: LayoutNode): JsonWritable {
  return {
    writeJson(writer) {
      const box = { width: node.width, height: node.height, x: node.x, y: node.y };
      const children = childrenOf(node).map(layoutJson);
      if ('pane' in node) writer.write({ ...box, pane: node.pane });
      else writer.write('horizontal' in node ? { ...box, horizontal: children } : { ...box, vertical: children });
    },
  };
}

function encode(message: unknown, encoding: Encoding): Uint8Array {
  scratch.reset();
  if (encoding === 'binary') {
    new BinaryEncoder(scratch).write(message);
  } else {
    new JsonWriter(scratch).write(message);
    scratch.writeAscii('\n');
  }
  return scratch.take();
}
