import { expect, it } from 'vitest';
import { parseStatus } from './status';

const printed = (status: string, bg: string, left = ''): string =>
  [status, '15', 'default', bg, 'bg=green,fg=black', 'bold', 'default', left, 'right'].join('\t');

it("keeps the theme's colours until the user chooses some", () => {
  expect(parseStatus(printed('on', 'default', "a<'uptime' not ready>"))).toEqual({
    line: { left: '#[bold]a', right: '#[default]right', style: '' },
    intervalSeconds: 15,
  });
  expect(parseStatus(printed('2', 'blue')).line).toMatchObject({ style: 'bg=green,fg=black,bg=blue' });
});

it('obeys status off', () => expect(parseStatus(printed('off', 'default')).line).toBe('off'));
