/** RFC 8259's number grammar as a table, so that a number can stop at any byte and resume. */

const DIGITS = '0123456789';
const NONZERO = '123456789';

const RULES = {
  start: { '-': 'sign', '0': 'zero', [NONZERO]: 'integer' },
  sign: { '0': 'zero', [NONZERO]: 'integer' },
  point: { [DIGITS]: 'fraction' },
  exponentMark: { '+-': 'exponentSign', [DIGITS]: 'exponent' },
  exponentSign: { [DIGITS]: 'exponent' },
  // A number may end in the states from here on.
  zero: { '.': 'point', eE: 'exponentMark' },
  integer: { [DIGITS]: 'integer', '.': 'point', eE: 'exponentMark' },
  fraction: { [DIGITS]: 'fraction', eE: 'exponentMark' },
  exponent: { [DIGITS]: 'exponent' },
};

const STATES = Object.keys(RULES);
const FIRST_COMPLETE_STATE = STATES.indexOf('zero');

/** No rule leads back to the start, so as a next state it means that the byte is not part of the number. */
export const NUMBER_START = 0;

const TRANSITIONS = new Uint8Array(STATES.length * 256);
Object.values(RULES).forEach((rules, state) => {
  for (const [characters, target] of Object.entries(rules)) {
    for (const character of characters) TRANSITIONS[state * 256 + character.charCodeAt(0)] = STATES.indexOf(target);
  }
});

export function nextNumberState(state: number, byte: number): number {
  return TRANSITIONS[state * 256 + byte]!;
}

export function isCompleteNumber(state: number): boolean {
  return state >= FIRST_COMPLETE_STATE;
}

/** Whether a number's source has no fraction and no exponent. `-0` does not count: no integer holds it. */
export function isWrittenAsInteger(source: string): boolean {
  return source !== '-0' && !/[.eE]/.test(source);
}
