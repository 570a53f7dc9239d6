import type { Task } from '../../config/table/vision';
import type { Detection, Detector, Settings } from '../detection';
import { openDetector } from '../detectors/open';
import { reasonOf } from '../fault';
import { annotate } from '../image/annotate';
import { decodeJpeg, encodeJpeg, type Image } from '../image/jpeg';
import { lensFor } from '../lens';
import type { Look, Order, Report } from './protocol';

const ANNOTATED_QUALITY = 80;

/** The worker's side: it holds the detectors, and runs them on one picture at a time. */
export class Inspector {
  private readonly detectors = new Map<Task, Detector>();
  private image: Image | undefined;

  constructor(private readonly report: (report: Report) => void) {}

  obey(order: Order): Promise<void> {
    return order.kind === 'open' ? this.open(order.task, order.settings) : this.look(order);
  }

  private async open(task: Task, settings: Settings): Promise<void> {
    try {
      const say = (text: string): void => this.report({ kind: 'preparing', task, text });
      this.detectors.set(task, await openDetector(task, settings, say));
      this.report({ kind: 'ready', task });
    } catch (error) {
      this.report({ kind: 'failed', task, text: reasonOf(error) });
    }
  }

  private async look({ jpeg, tasks, settings, cut, ...look }: Look): Promise<void> {
    let image: Image;
    try {
      image = this.image = decodeJpeg(jpeg, this.image);
    } catch (error) {
      this.report({ kind: 'done', fault: reasonOf(error) });
      return;
    }
    const size = { width: image.width, height: image.height };
    const view = { image, settings, lens: lensFor(size, look.lens) };
    const found = new Map<Task, Detection[]>();
    for (const task of tasks) {
      try {
        const detections = await this.detectors.get(task)?.({ ...view, isCut: cut.includes(task) });
        if (!detections) continue;
        found.set(task, detections);
        this.report({ kind: 'seen', task, detections, size });
      } catch (error) {
        this.report({ kind: 'failed', task, text: reasonOf(error) });
      }
    }
    if (look.annotate) for (const [task, detections] of found) annotate(image, task, detections);
    const annotated = look.annotate ? encodeJpeg(image, ANNOTATED_QUALITY) : undefined;
    this.report({ kind: 'done', annotated });
  }
}
