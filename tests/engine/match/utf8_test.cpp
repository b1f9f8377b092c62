#include "base/utf8.hpp"

#include <algorithm>
#include <array>
#include <random>

#include <doctest/doctest.h>

namespace stoa::utf8 {
namespace {

bool decodes_without_strays(std::string_view text) {
  return std::ranges::all_of(decode_all(text), [](char32_t code) { return code < first_stray; });
}

TEST_SUITE("utf8") {
  TEST_CASE("every code point but the surrogates comes back from its bytes") {
    std::size_t wrong = 0;
    for (char32_t code = 0; code < first_stray; code += code < 0x11000 ? 1 : 63) {
      const std::string text = encode(code);
      const bool survives = decode(text).code == code && decode_before(text, text.size()).code == code;
      if (survives == (code >= 0xD800 && code < 0xE000) || is_valid(text) != survives) ++wrong;
    }
    CHECK(wrong == 0);
    CHECK(encode(U'é') + encode(U'€') + encode(U'😀') == "é€😀");
  }

  TEST_CASE("overlong, cut and too high sequences are stray bytes") {
    for (const std::string text :
         {"\xC0\x80", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xE2\x82"}) {
      CHECK_FALSE(is_valid(text));
      CHECK(decode_all(text).size() == text.size());
      CHECK(encode(decode(text).code) == text.substr(0, 1));
    }
    CHECK(replace_invalid("é\xE9 \xE2\x82") == "é\uFFFD \uFFFD\uFFFD");
  }

  TEST_CASE("validation agrees with decoding wherever a sequence lies in a block") {
    const std::array<std::string, 20> pieces{"é",    "€",    "😀",    "a",    "\x80", "\x8F", "\x90",
                                             "\x9F", "\xA0", "\xBF", "\xC1", "\xC2", "\xE0", "\xE1",
                                             "\xED", "\xF0", "\xF1", "\xF4", "\xF5", "\xFF"};
    std::mt19937 random(1);
    for (int round = 0; round < 20'000; ++round) {
      const std::size_t plain = 128 * (random() % 3) + (120 + random() % 12) % 128;
      std::string text(plain, 'x');
      for (auto left = 1 + random() % 4; left > 0; --left)
        text += pieces.at(random() % (round % 2 == 0 ? 5 : 20));
      text.append(random() % 2 * 200, 'y');
      REQUIRE(is_valid(text) == decodes_without_strays(text));
      REQUIRE(ascii_prefix(text) == std::min(text.find_first_not_of("xay"), text.size()));
    }
  }
}

}  // namespace
}  // namespace stoa::utf8
