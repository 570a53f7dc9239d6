import { STREAM, type Graph, type Publisher } from '../../graph/graph';
import { toStamp, type Header, type Messages } from '../../graph/messages';
import type { CameraInfo } from './calibration';
import { Decoder } from './decoder';
import type { Picture } from './picture';

/** A slow reader loses old pictures instead of falling behind. */
const NEWEST = { ...STREAM, depth: 2 };
/** As image_transport words it: the raw encoding, then the order that OpenCV decodes to. */
const JPEG_FORMAT = 'rgb8; jpeg compressed bgr8';
const DECODER_RETRY_SECONDS = 5;

/** The camera's three topics. The messages of one picture share a stamp. */
export class CameraTopics {
  private readonly compressed: Publisher<Messages['sensor_msgs/msg/CompressedImage']>;
  private readonly raw: Publisher<Messages['sensor_msgs/msg/Image']>;
  private readonly info: Publisher<Messages['sensor_msgs/msg/CameraInfo']>;
  private decoder: Decoder | undefined;
  private decoderFault: { text: string; time: number } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly frame: string,
    private readonly cameraInfo: CameraInfo,
  ) {
    const compressed = 'camera/image_raw/compressed';
    this.compressed = graph.advertise(compressed, 'sensor_msgs/msg/CompressedImage', NEWEST);
    this.raw = graph.advertise('camera/image_raw', 'sensor_msgs/msg/Image', NEWEST);
    this.info = graph.advertise('camera/camera_info', 'sensor_msgs/msg/CameraInfo', STREAM);
  }

  publish(picture: Picture): void {
    const header = this.headerOf(picture);
    if (this.info.hasSubscribers()) this.info.publish({ header, ...this.cameraInfo });
    if (this.compressed.hasSubscribers()) {
      this.compressed.publish({ header, format: JPEG_FORMAT, data: picture.jpeg });
    }
    if (this.raw.hasSubscribers()) this.decode(picture);
    else void this.decoder?.stop();
  }

  async close(): Promise<void> {
    await this.decoder?.stop();
  }

  private headerOf({ date }: Picture): Header {
    return { stamp: toStamp(date), frame_id: this.frame };
  }

  private decode(picture: Picture): void {
    if (picture.time < (this.decoderFault?.time ?? -Infinity) + DECODER_RETRY_SECONDS) return;
    this.decoder ??= this.startDecoder();
    this.decoder.offer(picture);
  }

  private startDecoder(): Decoder {
    const { width, height } = this.cameraInfo;
    const decoder = new Decoder({ width, height }, (picture, data) => {
      this.decoderFault = undefined;
      // GStreamer pads each row to a multiple of four bytes.
      const layout = { width, height, encoding: 'rgb8', step: data.length / height };
      this.raw.publish({ header: this.headerOf(picture), ...layout, is_bigendian: 0, data });
    });
    void decoder.ended.then((text) => {
      this.decoder = undefined;
      if (!text) return;
      if (text !== this.decoderFault?.text) this.graph.log('error', `No raw pictures. ${text}`);
      this.decoderFault = { text, time: performance.now() / 1000 };
    });
    return decoder;
  }
}
