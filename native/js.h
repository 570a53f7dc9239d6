// Node-API values to and from C++. Whatever is of the wrong type throws.
#pragma once

#include <node_api.h>

#include <iterator>
#include <stdexcept>
#include <string>

class Js {
 public:
  explicit Js(napi_env env) : env(env) {}
  const napi_env env;

  static void check(napi_status status, const char* wanted) {
    if (status != napi_ok) throw std::invalid_argument(std::string("expected ") + wanted);
  }

  bool is_undefined(napi_value value) const {
    napi_valuetype type;
    check(napi_typeof(env, value, &type), "a value");
    return type == napi_undefined;
  }
  uint32_t to_number(napi_value value) const {
    uint32_t number;
    check(napi_get_value_uint32(env, value, &number), "a number");
    return number;
  }
  bool to_bool(napi_value value) const {
    bool flag;
    check(napi_get_value_bool(env, value, &flag), "a boolean");
    return flag;
  }
  std::string to_string(napi_value value) const {
    size_t size;
    check(napi_get_value_string_utf8(env, value, nullptr, 0, &size), "a string");
    std::string text(size, '\0');
    napi_get_value_string_utf8(env, value, text.data(), size + 1, nullptr);
    return text;
  }
  std::pair<const uint8_t*, size_t> to_bytes(napi_value value) const {
    bool is_buffer = false;
    napi_is_buffer(env, value, &is_buffer);
    void* data;
    size_t size;
    check(is_buffer ? napi_get_buffer_info(env, value, &data, &size) : napi_invalid_arg,
          "a Buffer");
    return {static_cast<const uint8_t*>(data), size};
  }
  napi_value get(napi_value object, const char* key) const {
    napi_value value;
    check(napi_get_named_property(env, object, key, &value), "an object");
    return value;
  }

  napi_value number(uint32_t number) const { return make(napi_create_uint32, number); }
  napi_value string(const std::string& text) const {
    return make(napi_create_string_utf8, text.data(), text.size());
  }
  napi_value buffer(const void* data, size_t size) const {
    return make(napi_create_buffer_copy, size, data, nullptr);
  }
  napi_value object() const { return make(napi_create_object); }
  void set(napi_value object, const char* key, napi_value value) const {
    check(napi_set_named_property(env, object, key, value), "an object");
  }
  template <typename Items, typename Convert>
  napi_value array(const Items& items, Convert convert) const {
    napi_value array = make(napi_create_array);
    uint32_t index = 0;
    for (const auto& item : items) napi_set_element(env, array, index++, convert(item));
    return array;
  }

  template <typename Create, typename... Arguments>
  napi_value make(Create create, Arguments... arguments) const {
    napi_value value;
    check(create(env, arguments..., &value), "room for a value");
    return value;
  }
};

// The arguments of one call from JavaScript. Those that were not given are undefined.
struct Arguments : Js {
  Arguments(napi_env env, napi_callback_info info) : Js(env) {
    size_t count = std::size(arguments);
    napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr);
  }
  napi_value arguments[4];
};

// Exports a function that takes a kind of Arguments. No C++ exception may reach Node.
template <typename Call>
void offer(const Js& js, napi_value exports, const char* name, napi_value (*function)(const Call&)) {
  const napi_callback guarded = [](napi_env env, napi_callback_info info) -> napi_value {
    void* data;
    napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data);
    try {
      return reinterpret_cast<decltype(function)>(data)(Call(env, info));
    } catch (const std::exception& error) {
      napi_throw_error(env, nullptr, error.what());
      return nullptr;
    }
  };
  void* const data = reinterpret_cast<void*>(function);
  js.set(exports, name, js.make(napi_create_function, name, NAPI_AUTO_LENGTH, guarded, data));
}
