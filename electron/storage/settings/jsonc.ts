// The package's default entry is a UMD module whose `require` calls a bundler cannot follow.
import { applyEdits, createScanner, parseTree, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import type { Edit, Node, ParseError } from 'jsonc-parser/lib/esm/main.js';

export interface Property {
  key: string;
  keyOffset: number;
  value: Node;
}

const SYNTAX_MESSAGES: Record<string, string> = {
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma before this',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'expected the end of the file; the settings all go inside one { }',
  UnexpectedEndOfComment: 'this comment has no closing */',
  UnexpectedEndOfString: 'this string has no closing quote',
  UnexpectedEndOfNumber: 'this number is incomplete',
  InvalidUnicode: 'expected four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled',
  InvalidCharacter: 'a string cannot hold a tab or another control character',
};

function describeSyntaxError(text: string, { error, offset, length }: ParseError): string {
  const known = SYNTAX_MESSAGES[printParseErrorCode(error)];
  if (known !== undefined) return known;
  const token = text.slice(offset, offset + Math.min(length, 40));
  if (/^[\p{C}\p{Z}]/u.test(token)) {
    const code = (token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return `unexpected invisible character U+${code}`;
  }
  if (token.startsWith('#')) return `unexpected ${token}; comments start with //, and colours need double quotes`;
  if (/^(true|false|null)$/i.test(token)) return `unexpected ${token}; write ${token.toLowerCase()}`;
  return `unexpected ${token}; keys and text need straight double quotes (")`;
}

/** As editors count them, from 1. */
export function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** The object that a text with comments and trailing commas holds, or undefined if it holds nothing. Throws otherwise. */
export function parseObject(text: string): Node | undefined {
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    // The parser recurses, so its only failure is to run out of stack.
    throw new Error('brackets are nested too deeply', { cause: error });
  }
  // Errors after the first are mostly its echoes.
  const [first] = errors;
  if (first !== undefined) {
    throw new Error(`${describePosition(text, first.offset)}: ${describeSyntaxError(text, first)}`);
  }
  if (root !== undefined && root.type !== 'object') {
    throw new Error(`${describePosition(text, root.offset)}: the settings must be inside { }`);
  }
  return root;
}

export function propertiesOf(object: Node | undefined): Property[] {
  return (object?.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ key: String(key.value), keyOffset: key.offset, value }] : [],
  );
}

function isFollowedByComma(text: string, offset: number): boolean {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',';
}

/**
 * Sets a top-level key and changes nothing else. The library's own `modify` reformats nearby lines, parts a comment
 * from the line that it ends, and edits the first of two equal keys although the last one counts.
 */
export function setProperty(text: string, key: string, value: unknown): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const root = parseObject(text);
  if (root === undefined) {
    const separator = /[^\r\n]$/.test(text) ? lineEnd : '';
    return setProperty(`${text}${separator}{}${lineEnd}`, key, value);
  }

  const json = JSON.stringify(value);
  const properties = propertiesOf(root);
  const existing = properties.findLast((property) => property.key === key)?.value;
  if (existing) return applyEdits(text, [{ offset: existing.offset, length: existing.length, content: json }]);

  const closingBrace = root.offset + root.length - 1;
  const contentEnd = text.slice(0, closingBrace).trimEnd().length;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const beforeBrace = /[\r\n]/.test(text.slice(contentEnd, closingBrace)) ? '' : lineEnd;
  const line = `${lineEnd}${indent}${JSON.stringify(key)}: ${json}${beforeBrace}`;

  const edits: Edit[] = [{ offset: contentEnd, length: 0, content: line }];
  const last = properties.at(-1)?.value;
  if (last && !isFollowedByComma(text, last.offset + last.length)) {
    edits.unshift({ offset: last.offset + last.length, length: 0, content: ',' });
  }
  return applyEdits(text, edits);
}

export { findNodeAtLocation, getNodeValue, type Node } from 'jsonc-parser/lib/esm/main.js';
