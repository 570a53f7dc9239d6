// JPEG and AprilTags for src/vision. An image is { width, height, pixels }, with four bytes to a
// pixel: red, green, blue and one that is not used.
#include <apriltag/apriltag.h>
#include <apriltag/apriltag_pose.h>
#include <apriltag/tag36h11.h>
#include <turbojpeg.h>

#include <cstring>
#include <memory>
#include <vector>

#include "js.h"

namespace {

using Numbers = std::vector<double>;
template <typename Value, typename Release>
auto owned(Value* value, Release release) {
  if (!value) throw std::runtime_error("out of memory");
  return std::unique_ptr<Value, Release>(value, release);
}

struct Image {
  int width, height;
  const uint8_t* pixels;
};

struct Call : Arguments {
  using Arguments::Arguments;

  Image image() const {
    const size_t width = to_number(get(arguments[0], "width"));
    const size_t height = to_number(get(arguments[0], "height"));
    const auto [pixels, size] = to_bytes(get(arguments[0], "pixels"));
    const bool fits = width < 65536 && height < 65536 && size == width * height * 4;
    check(fits ? napi_ok : napi_invalid_arg, "four bytes for each pixel");
    return {int(width), int(height), pixels};
  }
  Numbers to_numbers(napi_value list, uint32_t count) const {
    Numbers values(count);
    for (uint32_t index = 0; index < count; index++) {
      check(napi_get_value_double(env, make(napi_get_element, list, index), &values[index]),
            "a list of numbers");
    }
    return values;
  }
  napi_value numbers(const Numbers& values) const {
    return array(values, [this](double value) { return make(napi_create_double, value); });
  }
};

napi_value measure_jpeg(const Call& call) {
  const auto [bytes, size] = call.to_bytes(call.arguments[0]);
  const auto codec = owned(tjInitDecompress(), tjDestroy);
  int width = 0, height = 0, sampling, space;
  tjDecompressHeader3(codec.get(), bytes, size, &width, &height, &sampling, &space);
  if (width <= 0 || height <= 0) throw std::runtime_error(tjGetErrorStr2(codec.get()));
  return call.numbers({double(width), double(height)});
}

napi_value decode_jpeg(const Call& call) {
  const Image image = call.image();
  const auto [bytes, size] = call.to_bytes(call.arguments[1]);
  const auto codec = owned(tjInitDecompress(), tjDestroy);
  int flags = TJFLAG_FASTUPSAMPLE;
#ifdef TJFLAG_LIMITSCANS
  flags |= TJFLAG_LIMITSCANS;
#endif
  if (tjDecompress2(codec.get(), bytes, size, const_cast<uint8_t*>(image.pixels), image.width, 0,
                    image.height, TJPF_RGBX, flags) != 0) {
    const char* complaint = tjGetErrorStr2(codec.get());
    // Many USB cameras pad every picture, which loses nothing.
    const bool padded =
        tjGetErrorCode(codec.get()) == TJERR_WARNING && std::strstr(complaint, "extraneous bytes");
    if (!padded) throw std::runtime_error(complaint);
  }
  return nullptr;
}

napi_value encode_jpeg(const Call& call) {
  const Image image = call.image();
  const int quality = call.to_number(call.arguments[1]);
  const auto codec = owned(tjInitCompress(), tjDestroy);
  unsigned long size = tjBufSize(image.width, image.height, TJSAMP_420);
  const auto room = owned(tjAlloc(size), tjFree);
  unsigned char* bytes = room.get();
  if (tjCompress2(codec.get(), image.pixels, image.width, 0, image.height, TJPF_RGBX, &bytes, &size,
                  TJSAMP_420, quality, TJFLAG_NOREALLOC) != 0) {
    throw std::runtime_error(tjGetErrorStr2(codec.get()));
  }
  return call.buffer(bytes, size);
}

apriltag_detector_t* tag_detector() {
  static apriltag_detector_t* const detector = [] {
    auto* created = apriltag_detector_create();
    // Correcting a second bit would take a table of 37 MB, and bring false tags.
    apriltag_detector_add_family_bits(created, tag36h11_create(), 1);
    return created;
  }();
  return detector;
}

napi_value find_tags(const Call& call) {
  const Image image = call.image();
  std::vector<uint8_t> grey(size_t(image.width) * image.height);
  for (size_t index = 0; index < grey.size(); index++) {
    const uint8_t* pixel = image.pixels + 4 * index;
    grey[index] = (pixel[0] + 2 * pixel[1] + pixel[2]) / 4;
  }
  image_u8_t view{image.width, image.height, image.width, grey.data()};
  tag_detector()->quad_decimate = call.to_number(call.arguments[1]);
  const auto found =
      owned(apriltag_detector_detect(tag_detector(), &view), apriltag_detections_destroy);
  std::vector<apriltag_detection_t*> tags(zarray_size(found.get()));
  for (size_t index = 0; index < tags.size(); index++) zarray_get(found.get(), index, &tags[index]);
  return call.array(tags, [&](const apriltag_detection_t* tag) {
    Numbers corners;
    for (const auto& corner : tag->p) corners.insert(corners.end(), {corner[0], corner[1]});
    napi_value result = call.object();
    call.set(result, "id", call.number(tag->id));
    call.set(result, "margin", call.number(tag->decision_margin));
    call.set(result, "corners", call.numbers(corners));
    return result;
  });
}

// Debian's build does not export matd_create, and from 3.4.3 on `data` is a pointer.
struct Matrix3 {
  alignas(matd_t) unsigned char storage[sizeof(matd_t) + 9 * sizeof(double)];
  matd_t* const matrix = reinterpret_cast<matd_t*>(storage);
  explicit Matrix3(const Numbers& values) {
    matrix->nrows = matrix->ncols = 3;
    point(matrix);
    std::memcpy(matrix->data, values.data(), 9 * sizeof(double));
  }
  template <typename Matrix>
  static void point(Matrix* at) {
    if constexpr (std::is_pointer_v<decltype(at->data)>) at->data = reinterpret_cast<double*>(at + 1);
  }
  template <typename Matrix>
  static void release(Matrix* at) {
    if constexpr (std::is_pointer_v<decltype(at->data)>) free(at->data);
    free(at);
  }
};

napi_value tag_pose(const Call& call) {
  const Numbers corners = call.to_numbers(call.arguments[0], 8);
  const Matrix3 homography(call.to_numbers(call.arguments[1], 9));
  apriltag_detection_t tag{};
  tag.H = homography.matrix;
  std::memcpy(tag.p, corners.data(), sizeof tag.p);
  apriltag_detection_info_t info{&tag, 1, 1, 1, 0, 0};
  apriltag_pose_t pose;
  estimate_tag_pose(&info, &pose);
  Numbers values(pose.R->data, pose.R->data + 9);
  values.insert(values.end(), pose.t->data, pose.t->data + 3);
  Matrix3::release(pose.R);
  Matrix3::release(pose.t);
  return call.numbers(values);
}

}  // namespace

NAPI_MODULE_INIT() {
  const Js js(env);
  offer(js, exports, "measureJpeg", measure_jpeg);
  offer(js, exports, "decodeJpeg", decode_jpeg);
  offer(js, exports, "encodeJpeg", encode_jpeg);
  offer(js, exports, "findTags", find_tags);
  offer(js, exports, "tagPose", tag_pose);
  return exports;
}
