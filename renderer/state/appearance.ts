import { computed, signal } from '@preact/signals';
import type { Configuration } from '../../shared/ipc/window-api';
import { buildKeymap } from '../../shared/settings/commands';
import { resolveTheme } from '../../shared/settings/theme-choice';

/** Set before anything is drawn. */
export const configuration = signal<Configuration | undefined>(undefined);
export const settings = computed(() => configuration.value!.settings);
export const isMac = computed(() => configuration.value!.isMac);
export const keymap = computed(() => buildKeymap(isMac.value, settings.value.keybindings));

export const previewedTheme = signal<string | undefined>(undefined);
export const theme = computed(() =>
  resolveTheme(settings.value, configuration.value!.systemIsDark, previewedTheme.value, configuration.value!.themes),
);

/** Chromium looks for private-use characters, such as the icons of prompts and status lines, only in named fonts. */
const FALLBACK_FONTS = ['JetBrains Mono', 'Symbols Nerd Font Mono', 'JetBrainsMono Nerd Font Mono', 'Mullion Symbols'];

export const fontZoom = signal(0);
export const fontSize = computed(() => Math.min(Math.max(settings.value.fontSize + fontZoom.value, 6), 72));
export const fontFamily = computed(() => {
  const chosen = settings.value.fontFamily.split(',').map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'));
  const quoted = [...chosen, ...FALLBACK_FONTS].map((name) => (name === 'monospace' ? name : JSON.stringify(name)));
  return [...quoted, 'monospace'].join(', ');
});

const motionQuery = matchMedia('(prefers-reduced-motion: reduce)');
export const reducesMotion = signal(motionQuery.matches);
motionQuery.addEventListener('change', ({ matches }) => (reducesMotion.value = matches));

export const pixelRatio = signal(devicePixelRatio);
export const webglFailed = signal(false);

function isSoftwareGl(): boolean {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  return (
    !gl || (!!info && /swiftshader|llvmpipe|software/i.test(String(gl.getParameter(info.UNMASKED_RENDERER_WEBGL))))
  );
}

const hasGpu = computed(() => configuration.value!.hasGpu);
const hasFastGl = computed(() => hasGpu.value && !isSoftwareGl());

/** On software GL, WebGL is slower than the DOM. */
export const usesWebgl = computed(() => {
  const { renderer } = settings.value;
  return !webglFailed.value && (renderer === 'webgl' || (renderer === 'auto' && hasFastGl.value));
});

/** A cell in CSS pixels, rounded as xterm.js rounds it. The grid must be known before any terminal exists. */
export const cell = computed(() => {
  const context = new OffscreenCanvas(1, 1).getContext('2d')!;
  context.font = `${fontSize.value}px ${fontFamily.value}`;
  const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = context.measureText('W');
  const ratio = pixelRatio.value;
  const glyphHeight = Math.ceil((fontBoundingBoxAscent + fontBoundingBoxDescent) * ratio);
  return {
    width: usesWebgl.value ? Math.floor(width * ratio) / ratio : width,
    height: Math.floor(glyphHeight * settings.value.lineHeight) / ratio,
  };
});

export function followPixelRatio(): void {
  pixelRatio.value = devicePixelRatio;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', followPixelRatio, { once: true });
}

export function applyThemeToPage(): void {
  const { dark, palette } = theme.value;
  const { style } = document.documentElement;
  for (const [name, color] of Object.entries(palette)) style.setProperty(`--${name}`, color);
  style.setProperty('--mono', fontFamily.value);
  style.setProperty('--font-size', `${fontSize.value}px`);
  style.setProperty('--cell-width', `${cell.value.width}px`);
  style.setProperty('--cell-height', `${cell.value.height}px`);
  style.setProperty('--pixel', `${1 / pixelRatio.value}px`);
  style.colorScheme = dark ? 'dark' : 'light';
  document.documentElement.classList.toggle('ligatures', settings.value.ligatures);
  document.documentElement.classList.toggle('light', !dark);
}
