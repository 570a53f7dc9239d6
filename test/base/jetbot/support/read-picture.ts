import { glyph } from '../../../../src/robot/font';

export const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
const BY_SHAPE = new Map(PRINTABLE.map((character) => [`${glyph(character)},0`, character]));

/** The text in a picture of the panel. A cell that holds no character reads as `�`. */
export function readPicture(picture: string[]) {
  return Array.from({ length: picture.length / 8 }, (_, row) => {
    const pixels = picture.slice(8 * row, 8 * row + 8);
    const column = (x: number) =>
      pixels.reduce((bits, line, y) => bits + (line[x] === '#' ? 2 ** y : 0), 0);
    const cell = (at: number) => [0, 1, 2, 3, 4, 5].map((x) => column(6 * at + x));
    const characters = Array.from({ length: 21 }, (_, at) => BY_SHAPE.get(`${cell(at)}`) ?? '�');
    return characters.join('').trimEnd();
  });
}
