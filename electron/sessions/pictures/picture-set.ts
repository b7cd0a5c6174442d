import { safeSizeOf } from '../../../shared/model/picture-size';
import { isSafeSize, type PictureData, type PictureInfo } from '../../../shared/model/pictures';

export const MAX_PANE_BYTES = 64 * 1024 * 1024;
const MOST = { pictures: 1000, placements: 64, controlLength: 256 };

type Keys = Map<string, string>;

interface Picture extends PictureInfo {
  /** The program's own name for it, if it left the id to the terminal. */
  number: number;
  data: PictureData;
}

class Refusal extends Error {}

let lastSerial = 0;

/** Only numbers are ever read from a pane's keys, so an answer cannot carry its text. */
const numberOf = (keys: Keys, key: string): number =>
  /^\d{1,10}$/.test(keys.get(key) ?? '') ? Number(keys.get(key)) >>> 0 : 0;

/** The pictures of one pane, and the commands of the kitty graphics protocol that change them. */
export class PictureSet {
  /** The oldest first. */
  private readonly pictures = new Map<number, Picture>();
  private transfer: { keys: Keys; chunks: Buffer[]; size: number } | undefined;

  /** @param placesDirectly Whether the terminal shows, and answers for, pictures that have no placeholders. */
  constructor(private readonly placesDirectly: boolean) {}

  get infos(): PictureInfo[] {
    return [...this.pictures.values()].map(({ id, serial, placements }) => ({ id, serial, placements }));
  }

  get bytes(): number {
    return [...this.pictures.values()].reduce((sum, { data }) => sum + data.bytes.length, this.transfer?.size ?? 0);
  }

  dataOf(id: number): PictureData | undefined {
    return this.pictures.get(id)?.data;
  }

  /** Takes what follows `ESC _ G`. Returns nothing while more chunks are due, and else the answer, which may be empty. */
  run(command: string): string | undefined {
    const end = command.includes(';') ? command.indexOf(';') : command.length;
    const own: Keys = new Map(
      command
        .slice(0, Math.min(end, MOST.controlLength))
        .split(',')
        .map((pair) => [pair[0] ?? '', pair.slice(2)]),
    );
    // A program that was interrupted never finishes its transfer.
    const continues =
      [...'iIsvf'].every((key) => !own.has(key) || own.get(key) === this.transfer?.keys.get(key)) &&
      !/[dpq]/.test(own.get('a') ?? '');
    const transfer = (this.transfer = (continues ? this.transfer : undefined) ?? { keys: own, chunks: [], size: 0 });
    const chunk = Buffer.from(command.slice(end + 1), 'base64');
    transfer.size += chunk.length;
    if (transfer.size <= MAX_PANE_BYTES) transfer.chunks.push(chunk);
    else transfer.chunks = [];
    if (own.get('m') === '1') return undefined;
    this.transfer = undefined;
    const { keys } = transfer;
    if (own.has('q')) keys.set('q', own.get('q')!);
    try {
      if (transfer.size > MAX_PANE_BYTES) throw new Refusal('EFBIG:too much data');
      this.carryOut(keys, Buffer.concat(transfer.chunks));
      return this.answer(keys, 'OK');
    } catch (error) {
      if (error instanceof Refusal) return this.answer(keys, error.message);
      throw error;
    }
  }

  dropOldest(): void {
    if (this.pictures.size === 0) this.transfer = undefined;
    this.pictures.delete(this.pictures.keys().next().value ?? 0);
  }

  private carryOut(keys: Keys, bytes: Buffer): void {
    const action = keys.get('a') ?? 't';
    if (keys.has('i') && keys.has('I')) throw new Refusal('EINVAL:both an id and a number');
    if (action === 'd') return this.remove(keys);
    if (action === 'q') return void checkedData(keys, bytes);
    if (action === 't' || action === 'T') this.add(keys, checkedData(keys, bytes));
    else if (action !== 'p') throw new Refusal('EINVAL:unknown action');
    if (action !== 't') this.place(keys);
  }

  private add(keys: Keys, data: PictureData): void {
    const number = numberOf(keys, 'I');
    let id = numberOf(keys, 'i');
    if (number > 0) for (id = 1; this.pictures.has(id);) id++;
    if (id === 0) return;
    keys.set('i', String(id));
    this.pictures.delete(id);
    this.pictures.set(id, { id, number, data, serial: ++lastSerial, placements: [] });
    while (this.pictures.size > MOST.pictures || this.bytes > MAX_PANE_BYTES) this.dropOldest();
  }

  private find(keys: Keys): Picture | undefined {
    const number = numberOf(keys, 'I');
    return number > 0
      ? [...this.pictures.values()].findLast((picture) => picture.number === number)
      : this.pictures.get(numberOf(keys, 'i'));
  }

  private place(keys: Keys): void {
    const picture = this.find(keys);
    if (!picture) throw new Refusal('ENOENT:no such picture');
    keys.set('i', String(picture.id));
    if (keys.get('U') !== '1') throw new Refusal('ENOTSUP:only Unicode placeholders pass through tmux');
    const placement = { id: numberOf(keys, 'p'), cols: numberOf(keys, 'c'), rows: numberOf(keys, 'r') };
    picture.placements = [...picture.placements.filter(({ id }) => id !== placement.id), placement].slice(
      -MOST.placements,
    );
  }

  /** As the protocol has it, only the forms that name a picture reach virtual placements. A capital frees the data too. */
  private remove(keys: Keys): void {
    const what = keys.get('d') ?? 'a';
    const isInRange = ({ id }: Picture): boolean => id >= numberOf(keys, 'x') && id <= numberOf(keys, 'y');
    const chosen = /^[in]$/i.test(what)
      ? [this.find(keys) ?? []].flat()
      : /^r$/i.test(what)
        ? [...this.pictures.values()].filter(isInRange)
        : [];
    for (const picture of chosen) {
      picture.placements = picture.placements.filter(({ id }) => numberOf(keys, 'p') > 0 && id !== numberOf(keys, 'p'));
      if (what === what.toUpperCase() && picture.placements.length === 0) this.pictures.delete(picture.id);
    }
  }

  private answer(keys: Keys, text: string): string {
    const names = [...'iIp'].filter((key) => numberOf(keys, key) > 0);
    const isQuiet =
      numberOf(keys, 'q') >= (text === 'OK' ? 1 : 2) || keys.get('a') === 'd' || (names[0] ?? 'p') === 'p';
    if (isQuiet || (this.placesDirectly && keys.get('U') !== '1')) return '';
    return `\x1b_G${names.map((key) => `${key}=${numberOf(keys, key)}`).join()};${text}\x1b\\`;
  }
}

/** Compressed data is unpacked by the page, which checks its size again before it decodes anything. */
function checkedData(keys: Keys, bytes: Buffer): PictureData {
  if ((keys.get('t') ?? 'd') !== 'd') throw new Refusal('EPERM:files and shared memory are not read');
  const format = ({ '100': 'file', '24': 3, '32': 4 } as const)[keys.has('f') ? String(numberOf(keys, 'f')) : '32'];
  if (!format) throw new Refusal('EINVAL:unknown format');
  const isCompressed = keys.get('o') === 'z';
  const size = { width: numberOf(keys, 's'), height: numberOf(keys, 'v') };
  if (format === 'file' ? !isCompressed && !safeSizeOf(bytes) : !isSafeSize(size))
    throw new Refusal('EINVAL:no picture, or too large a one');
  if (format !== 'file' && !isCompressed && bytes.length < size.width * size.height * format)
    throw new Refusal('ENODATA:too few pixels');
  return { format, isCompressed, ...size, bytes };
}
