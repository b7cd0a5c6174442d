import { expect, it } from 'vitest';
import { chordsOf, namesOfSameKey, strokeOf, tmuxKeyName, typedText, type Stroke } from './key-names';

/** `held` has C, M and S as tmux does, and W for Cmd. */
function stroke(held: string, key: string, code = ''): Stroke {
  const [ctrlKey, altKey, shiftKey, metaKey] = [...'CMSW'].map((letter) => held.includes(letter));
  return {
    key,
    code,
    keyCode: 0,
    timeStamp: 0,
    ctrlKey: ctrlKey!,
    altKey: altKey!,
    shiftKey: shiftKey!,
    metaKey: metaKey!,
  };
}

it.each([
  ['S', '%', 'Digit5', '%'],
  ['C', 'B', 'KeyB', 'C-b'],
  ['CS', 'H', 'KeyH', 'C-S-h'],
  ['MS', 'H', 'KeyH', 'M-H'],
  ['CMS', 'ArrowUp', '', 'C-M-S-Up'],
  ['S', 'Tab', '', 'BTab'],
  ['S', ' ', 'Space', 'Space'],
  ['C', 'и', 'KeyB', 'C-b'],
  ['M', '˙', 'KeyH', 'M-h'],
  ['', 'é', 'Digit2', 'é'],
  ['W', 'c', 'KeyC', undefined],
  ['', 'AudioVolumeUp', '', undefined],
])('tmux calls %s %j on %s %j', (held, key, code, name) => expect(tmuxKeyName(stroke(held, key, code))).toBe(name));

it('knows the keys that a terminal cannot tell apart', () => expect(namesOfSameKey('C-Space')).toContain('C-@'));

it('takes AltGr, and Option where it types, for typing', () => {
  const event = (from: Stroke, isAltGraph: boolean): KeyboardEvent =>
    ({ ...from, getModifierState: () => isAltGraph }) as unknown as KeyboardEvent;
  expect(typedText(strokeOf(event(stroke('CM', '{'), true), false))).toBe('{');
  expect(typedText(strokeOf(event(stroke('M', '{'), false), true))).toBe('{');
  expect(typedText(strokeOf(event(stroke('M', '{'), false), false))).toBeUndefined();
});

it.each([
  ['US', 'CS', ':', 'Semicolon', ['Ctrl+Shift+:', 'Ctrl+Shift+;']],
  ['Russian', 'CS', 'В', 'KeyD', ['Ctrl+Shift+В', 'Ctrl+Shift+D']],
  ['French', 'CM', '&', 'Digit1', ['Ctrl+Alt+&', 'Ctrl+Alt+1']],
  ['Dvorak', 'CS', 'E', 'KeyD', ['Ctrl+Shift+E']],
  ['Dvorak', 'CS', '<', 'KeyW', ['Ctrl+Shift+<']],
  ['Dvorak', 'C', '[', 'Minus', ['Ctrl+[']],
])('on a %s keyboard, %s %s on %s is %j', (_layout, held, key, code, chords) => {
  expect(chordsOf(stroke(held, key, code))).toEqual(chords);
});
