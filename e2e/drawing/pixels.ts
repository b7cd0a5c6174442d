import type { App } from '../support/app';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The smallest box around the pixels of a colour, and how many there are. */
export interface Ink extends Box {
  count: number;
}

export const WEBGL_SWITCHES = ['--use-angle=swiftshader', '--ignore-gpu-blocklist', '--enable-unsafe-swiftshader'];

/** Looks in a screenshot of the real window, whose pixels are the screen's. `rgb` is like `f00`: each channel is bright or dark. */
export async function inkOf(app: App, rgb: string): Promise<Ink> {
  const png = (await app.page.screenshot()).toString('base64');
  return app.electron.evaluate(
    ({ nativeImage }, [data, wanted]) => {
      const image = nativeImage.createFromBuffer(Buffer.from(data, 'base64'));
      const [{ width }, bytes] = [image.getSize(), image.toBitmap()];
      const fits = (at: number): boolean =>
        [...wanted].every((level, channel) =>
          level === 'f' ? bytes[at + 2 - channel] > 130 : bytes[at + 2 - channel] < 45,
        );
      let [left, top, right, bottom, count] = [Infinity, Infinity, -1, -1, 0];
      for (let at = 0; at < bytes.length; at += 4) {
        if (!fits(at)) continue;
        const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
        [left, top, right, bottom, count] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y, count + 1];
      }
      return count === 0
        ? { x: 0, y: 0, width: 0, height: 0, count }
        : { x: left, y: top, width: right - left + 1, height: bottom - top + 1, count };
    },
    [png, rgb],
  );
}

export const inColor = (rgb: string, text: string): string =>
  `\x1b[38;2;${[...rgb].map((level) => (level === 'f' ? 255 : 0)).join(';')}m${text}\x1b[0m`;
