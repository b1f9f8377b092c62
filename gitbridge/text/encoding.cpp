#include "gitbridge/text/encoding.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <mutex>
#include <numeric>

#include <stoa/error.hpp>
#include <stoa/prefilter.hpp>

#include "base/utf8.hpp"
#include "gitbridge/text/codec.hpp"

namespace stoa::git {
namespace {

/// Returns the table of Windows-1252, which is Latin-1 but for the bytes 0x80 to 0x9F. It is built in, since
/// iconv would load a module for it.
std::u32string windows_1252_characters() {
  std::u32string characters(256, 0);
  std::iota(characters.begin(), characters.end(), 0);
  return characters.replace(0x80, 32, U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ");
}

/// Returns a name in lower case, without its punctuation.
std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::isalnum(byte) != 0) plain += static_cast<char>(std::tolower(byte));
  }
  return plain;
}

/// Returns the step in another encoding, or nothing if some of its spellings there are unknown.
std::optional<Step> respell(const Step& step, const Speller& spell) {
  Step respelled{.repeats = step.repeats};
  for (const std::string& spelling : step.spellings) {
    std::vector<std::string> forms{""};
    for (const char32_t code : utf8::decode_all(spelling)) {
      if (code == utf8::replacement || code >= utf8::first_stray) return std::nullopt;
      const auto endings = spell(code);
      if (!endings) return std::nullopt;
      std::vector<std::string> longer;
      for (const std::string& form : forms) {
        for (const std::string& ending : *endings) longer.push_back(form + ending);
      }
      forms = std::move(longer);
    }
    respelled.spellings.insert(respelled.spellings.end(), forms.begin(), forms.end());
  }
  return respelled;
}

Prefilter respell(const std::vector<Step>& steps, const Speller& spell) {
  std::vector<Prefilter> texts;
  std::vector<Step> known_steps;
  for (const Step& step : steps) {
    std::optional<Step> respelled = respell(step, spell);
    if (!respelled) {
      // Nothing is known of this step, so the steps before it and those after it are required apart.
      texts.push_back(text_prefilter(std::exchange(known_steps, {})));
    } else if (!respelled->spellings.empty()) {
      known_steps.push_back(std::move(*respelled));
    } else if (!step.repeats) {
      // The encoding cannot write a step that every match needs, so nothing matches.
      return any_of({});
    }
  }
  texts.push_back(text_prefilter(std::move(known_steps)));
  return all_of(std::move(texts));
}

Prefilter respell(const Prefilter& prefilter, const Speller& spell) {
  if (prefilter.kind == Prefilter::Kind::anything) return {};
  if (prefilter.kind == Prefilter::Kind::text) return respell(prefilter.steps, spell);
  std::vector<Prefilter> parts;
  parts.reserve(prefilter.parts.size());
  for (const Prefilter& part : prefilter.parts) parts.push_back(respell(part, spell));
  return prefilter.kind == Prefilter::Kind::all_of ? all_of(std::move(parts)) : any_of(std::move(parts));
}

}  // namespace

Encoding Encoding::windows_1252() {
  static const auto codec = single_byte_codec(windows_1252_characters());
  return Encoding(codec);
}

Encoding Encoding::guessed() {
  static const auto codec = guessing_codec(windows_1252_characters());
  return Encoding(codec);
}

Encoding Encoding::utf16le() { return Encoding(utf16_codec(std::endian::little)); }

Encoding Encoding::utf16be() { return Encoding(utf16_codec(std::endian::big)); }

Encoding Encoding::named(std::string_view name) {
  const std::string plain = plain_name(name);
  if (name.empty()) return guessed();
  if (plain == "windows1252" || plain == "cp1252") return windows_1252();
  if (plain == "utf16le") return utf16le();
  if (plain == "utf16be") return utf16be();
  static std::mutex mutex;
  static std::map<std::string, std::shared_ptr<const Codec>, std::less<>> known;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = known.try_emplace(std::string(name));
  // iconv takes a name without letters or digits for the encoding of the locale.
  if (is_new && !plain.empty()) entry->second = iconv_codec(entry->first);
  if (entry->second) return Encoding(entry->second);
  throw Error(ErrorCode::usage,
              "unknown encoding '" + std::string(name) + "'; `iconv --list` names the known ones");
}

Encoding Encoding::of_utf16(std::string_view blob) {
  return blob.starts_with("\xFE\xFF") ? utf16be() : utf16le();
}

Decoded Encoding::decode(std::string_view bytes) const { return codec_->decode(bytes); }

Prefilter Encoding::encode(const Prefilter& prefilter) const { return respell(prefilter, codec_->speller()); }

std::string Encoding::shift_bytes() const { return codec_->shift_bytes(); }

bool Encoding::keeps_printable_ascii() const {
  return std::ranges::all_of(shift_bytes(), [](char byte) { return byte < ' '; });
}

bool Encoding::is_single_byte() const { return codec_->is_single_byte(); }

std::optional<Encoding> Encoding::alternative() const {
  std::shared_ptr<const Codec> other = codec_->alternative();
  return other ? std::optional(Encoding(std::move(other))) : std::nullopt;
}

bool is_clean(const Decoded& decoded) { return decoded.text.find("\uFFFD") == std::string::npos; }

std::string to_utf8(std::string_view bytes, const Encoding& likely) {
  const bool is_ascii = utf8::ascii_prefix(bytes) == bytes.size();
  if (is_ascii ? bytes.find_first_of(likely.shift_bytes()) == std::string_view::npos : utf8::is_valid(bytes))
    return std::string(bytes);
  return (likely.keeps_printable_ascii() ? likely : Encoding::guessed()).decode(bytes).text;
}

std::string declared_to_utf8(std::string_view bytes, std::string_view name) {
  try {
    const Encoding declared = Encoding::named(name);
    if (!declared.keeps_printable_ascii()) return to_utf8(bytes);
    Decoded decoded = declared.decode(bytes);
    return is_clean(decoded) || !utf8::is_valid(bytes) ? std::move(decoded.text) : std::string(bytes);
  } catch (const Error&) {
    return to_utf8(bytes);
  }
}

}  // namespace stoa::git
