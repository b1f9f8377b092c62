#include "gitbridge/text/encoding.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include <stoa/error.hpp>

#include "engine/match/clues.hpp"
#include "engine/match/utf8.hpp"
#include "gitbridge/text/codec.hpp"

namespace stoa::git {
namespace {

/// Latin-1 but for the bytes 0x80 to 0x9F. Built in, since iconv would load a module for it.
std::u32string windows_1252_characters() {
  std::u32string characters(256, 0);
  std::iota(characters.begin(), characters.end(), 0);
  return characters.replace(0x80, 32, U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ");
}

/// A name in lower case, without its punctuation.
std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::isalnum(byte) != 0) plain += static_cast<char>(std::tolower(byte));
  }
  return plain;
}

/// The step in another encoding, unless some of its spellings there are unknown.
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

Clue respell(const std::vector<Step>& steps, const Speller& spell) {
  std::vector<Clue> stretches;
  std::vector<Step> stretch;
  for (const Step& step : steps) {
    std::optional<Step> respelled = respell(step, spell);
    if (!respelled) {
      stretches.push_back(text_clue(std::exchange(stretch, {})));
    } else if (!respelled->spellings.empty()) {
      stretch.push_back(std::move(*respelled));
    } else if (!step.repeats) {
      return any_of({});
    }
  }
  stretches.push_back(text_clue(std::move(stretch)));
  return all_of(std::move(stretches));
}

Clue respell(const Clue& clue, const Speller& spell) {
  if (clue.kind == Clue::Kind::anything) return {};
  if (clue.kind == Clue::Kind::text) return respell(clue.steps, spell);
  std::vector<Clue> parts;
  parts.reserve(clue.parts.size());
  for (const Clue& part : clue.parts) parts.push_back(respell(part, spell));
  return clue.kind == Clue::Kind::all_of ? all_of(std::move(parts)) : any_of(std::move(parts));
}

}  // namespace

Encoding Encoding::windows_1252() {
  static const auto codec = single_byte_codec(windows_1252_characters());
  return Encoding(codec);
}

Encoding Encoding::utf16le() { return Encoding(utf16_codec(std::endian::little)); }

Encoding Encoding::utf16be() { return Encoding(utf16_codec(std::endian::big)); }

Encoding Encoding::named(std::string_view name) {
  const std::string plain = plain_name(name);
  if (name.empty() || plain == "windows1252" || plain == "cp1252") return windows_1252();
  if (plain == "utf16le") return utf16le();
  if (plain == "utf16be") return utf16be();
  // iconv takes a name without letters or digits for the encoding of the locale.
  if (auto codec = plain.empty() ? nullptr : iconv_codec(std::string(name)))
    return Encoding(std::move(codec));
  throw Error(ErrorCode::usage,
              "unknown encoding '" + std::string(name) + "'; `iconv --list` names the known ones");
}

Encoding Encoding::of_utf16(std::string_view blob) {
  return blob.starts_with("\xFE\xFF") ? utf16be() : utf16le();
}

Decoded Encoding::decode(std::string_view bytes) const { return codec_->decode(bytes); }

Clue Encoding::encode(const Clue& clue) const { return respell(clue, codec_->speller()); }

bool Encoding::extends_ascii() const { return codec_->extends_ascii(); }

std::string to_utf8(std::string_view bytes, std::string_view declared_encoding) {
  if (utf8::is_valid(bytes)) return std::string(bytes);
  try {
    return Encoding::named(declared_encoding).decode(bytes).text;
  } catch (const Error&) {
    return Encoding::windows_1252().decode(bytes).text;
  }
}

}  // namespace stoa::git
