import { glyph, GLYPH_WIDTH } from '../../robot/font';
import type { I2cDevice } from './i2c';

export type PanelHeight = 32 | 64;

const WIDTH = 128;
/** The controller keeps eight rows of pixels in each byte, and a line of text is that high. */
const PAGE_HEIGHT = 8;
const CELL_WIDTH = GLYPH_WIDTH + 1;
const COMMANDS = 0x00;
const PIXELS = 0x40;
/** Short transfers, so that a bus shared with the motor board is never held for long. */
const PIECE = 16;
const PANEL_OFF = 0xae;
const PANEL_ON = 0xaf;

function setupCommands(height: PanelHeight): number[][] {
  const tall = height === 64;
  return Object.values({
    clock: [0xd5, 0x80],
    multiplex: [0xa8, height - 1],
    offset: [0xd3, 0x00],
    startLine: [0x40],
    chargePump: [0x8d, 0x14],
    horizontalAddressing: [0x20, 0x00],
    orientation: [0xa1, 0xc8],
    comPins: [0xda, tall ? 0x12 : 0x02],
    contrast: [0x81, tall ? 0xcf : 0x8f],
    precharge: [0xd9, 0xf1],
    deselectLevel: [0xdb, 0x40],
    showMemory: [0xa4],
    notInverted: [0xa6],
    columns: [0x21, 0, WIDTH - 1],
    pages: [0x22, 0, height / PAGE_HEIGHT - 1],
  });
}

/** Lines of text on an SSD1306. Calls must not overlap. */
export class Ssd1306 {
  readonly rows: number;
  readonly columns = Math.floor(WIDTH / CELL_WIDTH);
  private lit = false;

  constructor(
    readonly device: I2cDevice,
    private readonly height: PanelHeight,
  ) {
    this.rows = height / PAGE_HEIGHT;
  }

  /** Sets the controller up anew each time, since nothing tells when it has lost its power. */
  async show(lines: readonly string[]): Promise<void> {
    if (!this.lit) await this.command([PANEL_OFF]);
    for (const command of setupCommands(this.height)) await this.command(command);
    const frame = this.render(lines);
    for (let start = 0; start < frame.length; start += PIECE) {
      await this.device.writeInBackground(PIXELS, frame.subarray(start, start + PIECE));
    }
    await this.command([PANEL_ON]);
    this.lit = true;
  }

  async switchOff(): Promise<void> {
    if (this.lit) await this.command([PANEL_OFF]);
    this.lit = false;
  }

  private command(bytes: number[]): Promise<void> {
    return this.device.writeInBackground(COMMANDS, Uint8Array.from(bytes));
  }

  private render(lines: readonly string[]): Uint8Array {
    const frame = new Uint8Array(WIDTH * this.rows);
    lines.slice(0, this.rows).forEach((line, row) => {
      for (let column = 0; column < Math.min(line.length, this.columns); column++) {
        frame.set(glyph(line.charAt(column)), row * WIDTH + column * CELL_WIDTH);
      }
    });
    return frame;
  }
}
