#include <algorithm>
#include <random>

#include <doctest/doctest.h>
#include <stoa/error.hpp>

#include "base/utf8.hpp"
#include "gitbridge/text/classify.hpp"
#include "gitbridge/text/encoding.hpp"
#include "gitbridge/text/snippet_file.hpp"
#include "tests/engine/match/contract.hpp"

namespace stoa::git {
namespace {

using namespace std::string_literals;
using Strings = std::vector<std::string>;

std::string unnamed() { return {}; }

/// With its byte-order mark.
std::string as_utf16(const std::u16string& text, bool big_endian = false) {
  std::string bytes;
  for (const char16_t unit : u'\uFEFF' + text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST_SUITE("text") {
  TEST_CASE("blobs are told apart") {
    CHECK(classify("") == BlobKind::utf8);
    CHECK(classify("\xEF\xBB\xBF größe") == BlobKind::utf8);
    CHECK(classify("caf\xE9") == BlobKind::legacy);
    CHECK(classify(as_utf16(u"a")) == BlobKind::utf16);
    CHECK(classify(as_utf16(u"a", true)) == BlobKind::utf16);
    CHECK_FALSE(looks_binary(as_utf16(u"a")));
    CHECK(classify(std::string(7999, 'a') + '\0') == BlobKind::binary);
    CHECK(classify(std::string(8000, 'a') + '\0') == BlobKind::utf8);
    const std::string version = "version https://git-lfs.github.com/spec/v1\n";
    CHECK(classify(version + "oid sha256:" + std::string(64, '0') + "\nsize 9\n") == BlobKind::lfs);
    CHECK(classify(version + "is how a pointer starts\n") == BlobKind::utf8);
  }

  TEST_CASE("the built-in Windows-1252 is iconv's") {
    std::string bytes;
    for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
    CHECK(Encoding::windows_1252().decode(bytes).text == Encoding::named("MS-ANSI").decode(bytes).text);
  }

  TEST_CASE("UTF-16 loses its mark, and damage becomes U+FFFD") {
    for (const bool big_endian : {false, true}) {
      const std::string bytes = as_utf16(u"a😀\xD800z\xDC00", big_endian) + 'x';
      const Decoded decoded = Encoding::of_utf16(bytes).decode(bytes);
      CHECK(decoded.text == "a😀\uFFFDz\uFFFD\uFFFD");
      CHECK(decoded.source_offset(0) == 2);
      CHECK(decoded.source_offset(5) == 8);
      CHECK(decoded.text_offset(0) == 0);
      CHECK(decoded.text_offset(8) == 5);
    }
  }

  TEST_CASE("named encodings") {
    CHECK(Encoding::named("KOI8-R").decode("\xC4\xC1").text == "да");
    CHECK(Encoding::named("KOI8-R").keeps_ascii());
    CHECK(Encoding::named("Shift_JIS").keeps_ascii());
    CHECK_FALSE(Encoding::named("IBM037").keeps_printable_ascii());
    CHECK(Encoding::named("ISO-2022-JP").shift_bytes() == "\x1B");
    CHECK(Encoding::named("CP932").decode("a\x93\xFA\xFFz\x93").text == "a日\uFFFDz\uFFFD");
    const Decoded shifted = Encoding::named("ISO-2022-JP").decode("a\x1B$BF|\x1B(Bz");
    CHECK(shifted.text == "a日z");
    CHECK(shifted.source_offset(1) == 4);
    CHECK(shifted.source_offset(4) == 9);
    CHECK_THROWS_AS(Encoding::named("no-such-encoding"), Error);
    CHECK_THROWS_AS(Encoding::named("//"), Error);
  }

  TEST_CASE("offsets map both ways") {
    struct Sample {
      std::string encoding;
      Strings characters;
    };
    std::mt19937 random(1);
    for (const Sample& sample : {Sample{"", {"a", "\xE9", "\x80", "\x81"}},
                                 Sample{"utf-16be", {"\0a"s, "\0\xE9"s, "\x20\xAC", "\xD8\x3D\xDE\x01"}},
                                 Sample{"EUC-JP", {"a", "\xC6\xFC", "\x8F\xAB\xB1", "\xFF"}}}) {
      std::string bytes;
      std::vector<Offset> starts;
      for (int run = 0; run < 200; ++run) {
        const std::string& character = sample.characters[random() % 4];
        for (auto left = 1 + random() % (run % 5 == 0 ? 150 : 3); left > 0; --left, bytes += character) {
          starts.push_back(static_cast<Offset>(bytes.size()));
        }
      }
      starts.push_back(static_cast<Offset>(bytes.size()));
      const Decoded decoded = Encoding::named(sample.encoding).decode(bytes);
      Offset at = 0;
      for (const Offset start : starts) {
        REQUIRE(decoded.source_offset(at) == start);
        REQUIRE(decoded.text_offset(start) == at);
        if (at < decoded.text.size()) at += utf8::decode(decoded.text, at).size;
      }
    }
  }

  TEST_CASE("a respelled prefilter is in the bytes wherever the text matches") {
    struct Sample {
      std::string encoding;
      int rounds;
      Strings characters;
    };
    std::mt19937 random(2);
    for (const Sample& sample :
         {Sample{"", 200, {"k", "K", " ", "\r\n", "\xE9", "\xC9", "\x81"}},
          Sample{"UTF-16LE", 200, {"k\0"s, "\x2A\x21", " \0"s, "\r\0\n\0"s, "\x3D\xD8\x01\xDE", "\x3D\xD8"}},
          Sample{"CP932", 20, {"k", " ", "\x81\xE0", "\x87\x90", "\xFF"}},  // Two ways to write ≒.
          Sample{"ISO-2022-JP", 5, {"k", "\x1B(B", "\x1B$BF|\x1B(B"}}}) {
      const Encoding encoding = Encoding::named(sample.encoding);
      for (int round = 0; round < sample.rounds; ++round) {
        const std::string bytes = sample.characters[0] + test::random_text(random, sample.characters, 0, 5);
        const Pattern pattern{
            .snippets = {encoding.decode(bytes).text},
            .syntax = round % 2 == 0 ? Pattern::Syntax::literal : Pattern::Syntax::ignore_space,
            .ignore_case = round % 3 == 0};
        REQUIRE(test::holds(encoding.encode(compile(pattern)->prefilter()), bytes));
      }
    }
  }

  TEST_CASE("a respelled prefilter keeps what it can") {
    const auto respelled = [](const std::string& encoding, const std::string& snippet) {
      return Encoding::named(encoding).encode(compile({.snippets = {snippet}})->prefilter());
    };
    CHECK_FALSE(test::holds(respelled("CP1252", "café"), "café"));
    CHECK_FALSE(test::holds(respelled("CP1252", "да"), "да \xE4\xE0"));
    CHECK_FALSE(test::holds(respelled("CP1252", "a\uFFFDb"), "a"));
    CHECK_FALSE(test::holds(respelled("EUC-JP", "日"), "日"));
    CHECK(respelled("GB18030", "日").kind == Prefilter::Kind::anything);
  }

  TEST_CASE("any bytes become readable") {
    CHECK(to_utf8("café", Encoding::named("KOI8-R")) == "café");
    CHECK(to_utf8("\xC4\xC1", Encoding::named("KOI8-R")) == "да");
    CHECK(declared_to_utf8("\xD7\xB4\xCC\xAC", "GBK") == "状态");
    CHECK(to_utf8("café \xFF") == "café ÿ");
    CHECK(to_utf8("é \xE2\x82") == "é â‚");
    CHECK(to_utf8("\x84Ma\xDF\x93") == "„Maß“");
    CHECK(to_utf8("caf\xE9") == "café");
    CHECK(declared_to_utf8("caf\xE9", "no-such-encoding") == "café");
  }

  TEST_CASE("a snippet file gives the same snippet however it was saved") {
    for (const std::string& saved : {"größe\n two\n"s, "\xEF\xBB\xBFgröße\n two\r\n"s, "gr\xF6\337e\n two"s,
                                     as_utf16(u"größe\n two\r\n"), as_utf16(u"größe\n two\n", true)}) {
      CHECK(snippet_from_file(saved, Decoding::any, unnamed) == "größe\n two");
      CHECK(snippets_from_lines(saved, Decoding::any, unnamed) == Strings{"größe", " two"});
    }
    CHECK(snippet_from_file("\xC4\xC1\n\n", Decoding::any, [] { return "KOI8-R"; }) == "да\n");
    CHECK(snippets_from_lines("\r\na\r\n\nb\r", Decoding::any, unnamed) == Strings{"a", "b\r"});
    CHECK(text_from_file(as_utf16(u"a\r\n"), Decoding::any, unnamed) == "a\r\n");
    CHECK(snippet_from_file("", Decoding::any, unnamed).empty());
  }

  TEST_CASE("exact and binary snippet files keep their bytes") {
    CHECK(snippet_from_file("caf\xE9\r\n", Decoding::none, unnamed) == "caf\xE9");
    CHECK(snippet_from_file("\0\xE9\n"s, Decoding::any, unnamed) == "\0\xE9"s);
    CHECK(snippets_from_lines(as_utf16(u"a\r\nb\n"), Decoding::none, unnamed) == Strings{"a\0"s, "b\0"s});
  }
}

}  // namespace
}  // namespace stoa::git
