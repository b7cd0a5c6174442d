import { expect, it } from 'vitest';
import { displayServer } from './launch';

const BOTH = { WAYLAND_DISPLAY: 'wayland-0', DISPLAY: ':0' };

it.each([
  [{ ...BOTH, XDG_SESSION_TYPE: 'wayland' }, 'wayland'],
  [{ ...BOTH, XDG_SESSION_TYPE: 'wayland', MULLION_DISPLAY: 'X11' }, 'x11'],
  [{ DISPLAY: ':0', XDG_SESSION_TYPE: 'wayland' }, 'x11'],
  [{ WAYLAND_DISPLAY: 'wayland-0' }, 'wayland'],
])('%j uses %s', (env, server) => expect(displayServer(env)).toBe(server));
