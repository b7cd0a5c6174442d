// Characters that must meet their neighbours exactly. A font's own leave seams wherever a cell is no whole number of
// pixels wide. All sizes here are in pixels of the screen.

type Rectangle = [x: number, y: number, width: number, height: number];

/** Filled rectangles with an opacity, or else SVG. */
export type Shape = { rectangles: Rectangle[]; opacity: number } | { svg: string };

/** From U+2500: the left, right, upper and lower arm. 1 is light, 2 heavy and 3 double. Dashed lines are the font's. */
const ARMS = `
1100 2200 0011 0022 ---- ---- ---- ---- ---- ---- ---- ---- 0101 0201 0102 0202
1001 2001 1002 2002 0110 0210 0120 0220 1010 2010 1020 2020 0111 0211 0121 0112
0122 0221 0212 0222 1011 2011 1021 1012 1022 2021 2012 2022 1101 2101 1201 2201
1102 2102 1202 2202 1110 2110 1210 2210 1120 2120 1220 2220 1111 2111 1211 2211
1121 1112 1122 2121 1221 2112 1212 2221 2212 2122 1222 2222 ---- ---- ---- ----
3300 0033 0301 0103 0303 3001 1003 3003 0310 0130 0330 3010 1030 3030 0311 0133
0333 3011 1033 3033 3301 1103 3303 3310 1130 3330 3311 1133 3333 ---- ---- ----
---- ---- ---- ---- 1000 0010 0100 0001 2000 0020 0200 0002 1200 0012 2100 0021`
  .trim()
  .split(/\s/);

/** From U+2596: which quarters are filled, as bits from the upper left to the lower right. */
const QUARTERS = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];
/** For each bit of a braille pattern: its column and row. */
const DOTS = ['00', '01', '02', '10', '11', '12', '03', '13'];

/** Those that look the same all along, so that a run of them is one shape. */
export const isEndless = (character: string): boolean => /^[─━═▀-█░-▔]$/.test(character);

/** The two arms along one axis, as [start, length, offset across, thickness]. `before` and `after` are the arms that cross them. */
function rails(
  arms: number[],
  [before = 0, after = 0]: number[],
  length: number,
  breadth: number,
  light: number,
): Rectangle[] {
  const thicknessOf = (weight: number): number => weight * light;
  const start = (size: number, thickness: number): number => Math.floor((size - thickness) / 2);
  const crossing = Math.max(thicknessOf(before), thicknessOf(after));
  return arms.flatMap((weight, side) => {
    const offset = start(breadth, thicknessOf(weight));
    const reach = crossing || thicknessOf(weight);
    // A rail that meets a double line stops at its nearer rail.
    const rail = (at: number, thickness: number, stopsEarly: boolean): Rectangle => {
      const [near, far] = [start(length, reach), start(length, reach) + reach];
      const from = stopsEarly ? far - light : near;
      return side === 0 ? [0, stopsEarly ? near + light : far, at, thickness] : [from, length - from, at, thickness];
    };
    if (weight === 3) return [rail(offset, light, before === 3), rail(offset + 2 * light, light, after === 3)];
    return weight === 0 ? [] : [rail(offset, thicknessOf(weight), before === 3 && after === 3 && arms.includes(0))];
  });
}

function block(code: number, width: number, height: number): Rectangle[] {
  const part = (left: number, top: number, right: number, bottom: number): Rectangle => {
    const [x, y] = [Math.round((left * width) / 8), Math.round((top * height) / 8)];
    return [x, y, Math.max(1, Math.round((right * width) / 8) - x), Math.max(1, Math.round((bottom * height) / 8) - y)];
  };
  if (code >= 0x2596) {
    return [0, 1, 2, 3]
      .filter((bit) => QUARTERS[code - 0x2596]! & (1 << bit))
      .map((bit) => part((bit % 2) * 4, (bit >> 1) * 4, (bit % 2) * 4 + 4, (bit >> 1) * 4 + 4));
  }
  if (code > 0x2580 && code <= 0x2588) return [part(0, 0x2588 - code, 8, 8)];
  if (code > 0x2588 && code < 0x2590) return [part(0, 0, 0x2590 - code, 8)];
  return [
    { 0x2580: part(0, 0, 8, 4), 0x2590: part(4, 0, 8, 8), 0x2594: part(0, 0, 8, 1), 0x2595: part(7, 0, 8, 8) }[code] ??
      part(0, 0, 8, 8),
  ];
}

function braille(bits: number, width: number, height: number): Rectangle[] {
  const size = Math.max(1, Math.round(width / 4));
  const at = (index: string | undefined, length: number): number =>
    Math.round((Number(index) + 0.5) * length - size / 2);
  return DOTS.filter((_, bit) => bits & (1 << bit)).map((dot) => [
    at(dot[0], width / 2),
    at(dot[1], height / 4),
    size,
    size,
  ]);
}

/** Rounded corners, diagonals and powerline's separators. */
function outline(code: number, w: number, h: number, light: number): string | undefined {
  const [x, y] = [Math.floor((w - light) / 2) + light / 2, Math.floor((h - light) / 2) + light / 2];
  const corner = (toX: number, toY: number): string =>
    `M${toX} ${y}Q${x} ${y} ${x} ${y + Math.sign(toY - y) * x}V${toY}`;
  const [falling, rising] = [`M0 0L${w} ${h}`, `M0 ${h}L${w} 0`];
  const lines = [corner(w, h), corner(0, h), corner(0, 0), corner(w, 0), rising, falling, rising + falling];
  const arc = `A${w} ${h / 2} 0 0`;
  const separators = [
    ...[
      `M0 0L${w} ${h / 2}L0 ${h}`,
      `M${w} 0L0 ${h / 2}L${w} ${h}`,
      `M0 0${arc} 1 0 ${h}`,
      `M${w} 0${arc} 0 ${w} ${h}`,
    ].flatMap((path) => [path, path]),
    ...[`${falling}H0`, falling, `${rising}V${h}`, rising, `${rising}H0`, rising, `${falling}V0`, falling],
  ];
  const path = code >= 0xe0b0 ? separators[code - 0xe0b0] : lines[code - 0x256d];
  const paint = code >= 0xe0b0 && code % 2 === 0 ? '' : `fill="none" stroke="#000" stroke-width="${light}"`;
  return (
    path &&
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${w} ${h}" preserveAspectRatio="none"><path d="${path}" ${paint}/></svg>`
  );
}

/** @param light The thickness of a light line. */
export function shapeOf(character: string, width: number, height: number, light: number): Shape | undefined {
  const code = character.length === 1 ? character.charCodeAt(0) : 0;
  if (code >= 0x2800 && code <= 0x28ff) return { rectangles: braille(code, width, height), opacity: 1 };
  if (code >= 0x2580 && code <= 0x259f)
    return { rectangles: block(code, width, height), opacity: ('░▒▓'.indexOf(character) + 1) / 4 || 1 };
  const arms = [...(ARMS[code - 0x2500] ?? '-')].map(Number);
  if (Number.isNaN(arms[0])) {
    const svg = outline(code, width, height, light);
    return svg === undefined ? undefined : { svg };
  }
  const [level, upright] = [arms.slice(0, 2), arms.slice(2)];
  const rectangles = [
    ...rails(level, upright, width, height, light).map(([from, length, at, thickness]): Rectangle => [
      from,
      at,
      length,
      thickness,
    ]),
    ...rails(upright, level, height, width, light).map(([from, length, at, thickness]): Rectangle => [
      at,
      from,
      thickness,
      length,
    ]),
  ];
  return { rectangles, opacity: 1 };
}
