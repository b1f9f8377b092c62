// iconv converts, but tells neither where each character came from nor all the ways to write one. Both are
// learned by feeding it the shortest run of bytes that it accepts, one run at a time. An encoding in which
// every such run is one byte becomes a table.
//
// The Japanese and Korean standards put ¥, ₩ and ‾ where ASCII has \ and ~. Programs mean the latter, so that
// is how they are read first.
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "gitbridge/text/codec.hpp"

namespace stoa::git {
namespace {

/// No encoding takes more bytes for a character or a shift of state.
constexpr std::size_t longest_run = 8;
/// This many probes list Shift_JIS, EUC-JP, GBK and Big5, and give up on GB18030 within milliseconds.
constexpr std::size_t most_probes = 150'000;

/// What iconv made of some bytes.
struct Conversion {
  std::size_t used = 0;
  std::u32string characters;
  bool invalid = false;
};

class Converter {
 public:
  enum class Signs { as_ascii, as_standard };

  Converter(const std::string& name, Signs signs)
      : handle_(iconv_open(std::endian::native == std::endian::big ? "UTF-32BE" : "UTF-32LE", name.c_str())),
        signs_(signs) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (is_open()) iconv_close(handle_);
  }

  bool is_open() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  /// Converts at most `longest_run` bytes, going on from the present state. No bytes at all stand for the end
  /// of the text, which resets the state.
  Conversion feed(std::string_view bytes) {
    std::array<char, longest_run> input{};
    std::array<char32_t, 2 * longest_run> output{};
    std::size_t input_left = bytes.copy(input.data(), input.size());
    std::size_t output_left = sizeof output;
    char* from = bytes.empty() ? nullptr : input.data();
    char* to = reinterpret_cast<char*>(output.data());
    const bool failed = iconv(handle_, &from, &input_left, &to, &output_left) == static_cast<std::size_t>(-1);
    // EINVAL only means that the bytes end within a character.
    const bool invalid = failed && errno != EINVAL;
    if (signs_ == Signs::as_ascii && bytes == "\\" && (output[0] == U'¥' || output[0] == U'₩'))
      output[0] = '\\';
    if (signs_ == Signs::as_ascii && bytes == "~" && output[0] == U'‾') output[0] = '~';
    return {
        bytes.size() - input_left, {output.data(), output.size() - output_left / sizeof(char32_t)}, invalid};
  }

  /// Returns what `bytes` would be as a whole text.
  Conversion probe(std::string_view bytes) {
    Conversion conversion = feed(bytes);
    conversion.characters += feed({}).characters;
    return conversion;
  }

  std::string shift_bytes() {
    std::string found;
    for (char32_t byte = 0; byte < 0x80; ++byte) {
      if (probe(std::string(1, static_cast<char>(byte))).characters != std::u32string{byte})
        found += static_cast<char>(byte);
    }
    return found;
  }

 private:
  iconv_t handle_;
  Signs signs_;
};

using SpellingTable = std::unordered_map<char32_t, std::optional<std::vector<std::string>>>;

/// Returns the spellings of each character, by trying every run of bytes. Returns nothing if the encoding has
/// states or too many runs.
std::optional<SpellingTable> list_spellings(Converter& converter) {
  SpellingTable table;
  std::vector<std::string> prefixes{""};
  for (std::size_t next = 0; next < prefixes.size(); ++next) {
    for (int byte = 0; byte < 256; ++byte) {
      const std::string run = prefixes[next] + static_cast<char>(byte);
      const Conversion found = converter.probe(run);
      if (found.invalid) continue;
      if (found.used == 0) {
        prefixes.push_back(run);
        if (run.size() == longest_run || prefixes.size() * 256 > most_probes) return std::nullopt;
      } else if (found.used < run.size() || found.characters.empty()) {
        return std::nullopt;
      } else if (found.characters.size() > 1) {
        for (const char32_t code : found.characters) table[code].reset();
      } else {
        // A character that also comes out of a run for several keeps its mark of being unknown.
        auto& known = table.try_emplace(found.characters[0], std::in_place).first->second;
        if (known) known->push_back(run);
      }
    }
  }
  return table;
}

class MultiByteCodec final : public Codec {
 public:
  MultiByteCodec(std::string name, Converter::Signs signs)
      : name_(std::move(name)), signs_(signs), shift_bytes_(Converter(name_, signs_).shift_bytes()) {}

  Decoded decode(std::string_view bytes) const override {
    Converter converter(name_, signs_);
    Decoded decoded;
    while (!bytes.empty()) {
      if (const std::size_t plain = shift_bytes_.empty() ? utf8::ascii_prefix(bytes) : 0; plain > 0) {
        decoded.append_ascii(bytes.substr(0, plain));
        bytes.remove_prefix(plain);
        continue;
      }
      Conversion found;
      const std::size_t longest = std::min(bytes.size(), longest_run);
      for (std::size_t size = 1; size <= longest && found.used == 0 && !found.invalid; ++size) {
        found = converter.feed(bytes.substr(0, size));
      }
      if (found.used == 0) found = {1, {utf8::replacement}};
      append(decoded, found);
      bytes.remove_prefix(found.used);
    }
    append(decoded, converter.feed({}));
    return decoded;
  }

  Speller speller() const override {
    return [this](char32_t code) -> std::optional<std::vector<std::string>> {
      if (code < 0x80 && shift_bytes_.empty()) return std::vector{std::string(1, static_cast<char>(code))};
      std::call_once(listed_, [this] {
        Converter converter(name_, signs_);
        table_ = list_spellings(converter);
      });
      if (!table_) return std::nullopt;
      const auto known = table_->find(code);
      return known == table_->end() ? std::vector<std::string>{} : known->second;
    };
  }

  std::string shift_bytes() const override { return shift_bytes_; }

  std::shared_ptr<const Codec> alternative() const override {
    auto standard = std::make_shared<MultiByteCodec>(name_, Converter::Signs::as_standard);
    return standard->shift_bytes_ == shift_bytes_ ? nullptr : standard;
  }

 private:
  static void append(Decoded& decoded, const Conversion& found) {
    auto size = static_cast<std::uint32_t>(found.used);
    if (found.characters.empty()) decoded.skip(size);
    // Of several characters from one run, the first gets all of its bytes.
    for (const char32_t code : found.characters) decoded.append(code, std::exchange(size, 0));
  }

  std::string name_;
  Converter::Signs signs_;
  std::string shift_bytes_;
  mutable std::once_flag listed_;
  mutable std::optional<SpellingTable> table_;
};

}  // namespace

std::shared_ptr<const Codec> iconv_codec(const std::string& name) {
  Converter converter(name, Converter::Signs::as_standard);
  if (!converter.is_open()) return nullptr;
  std::u32string characters;
  for (int byte = 0; byte < 256; ++byte) {
    const Conversion found = converter.probe(std::string(1, static_cast<char>(byte)));
    if (!found.invalid && found.characters.size() != 1)
      return std::make_shared<MultiByteCodec>(name, Converter::Signs::as_ascii);
    characters += found.invalid ? utf8::replacement : found.characters[0];
  }
  return std::ranges::any_of(characters, is_accent) ? composing_codec(std::move(characters))
                                                    : single_byte_codec(std::move(characters));
}

}  // namespace stoa::git
