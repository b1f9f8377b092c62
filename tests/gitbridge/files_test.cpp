// Files as people save them, and as large as they come.
#include <doctest/doctest.h>

#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : u"\uFEFF" + std::u16string(text)) {
    const std::string pair = {static_cast<char>(unit & 0xff), static_cast<char>(unit >> 8)};
    bytes += big_endian ? std::string(pair.rbegin(), pair.rend()) : pair;
  }
  return bytes;
}

/// Trees that each name the one below `width` times.
std::string nested_trees(ScratchRepo& repo, const std::string& leaf, int levels, int width) {
  std::string tree = leaf;
  for (int level = 0; level < levels; ++level) {
    std::string entries;
    for (int entry = 0; entry < width; ++entry)
      entries += tree_entry("40000", std::string(1, static_cast<char>('a' + entry)), tree);
    tree = store_object(repo, "tree", entries);
  }
  return tree;
}

/// Sanitizers reserve terabytes of addresses, so only time is bounded under them.
Outcome stoa_within_bounds(const ScratchRepo& repo, const Arguments& arguments) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  const std::string script = "exec timeout 120 \"$@\"";
#else
  const std::string script = "ulimit -v 500000; exec timeout 60 \"$@\"";
#endif
  return repo.run(joined({"sh", "-c", script, "sh", required_variable("STOA")}, arguments));
}

}  // namespace

TEST_SUITE("files") {
  TEST_CASE("a line break matches either line end, even within one file") {
    ScratchRepo repo;
    repo.commit({{"mixed", "one\r\ntwo\none\ntwo\r\n"}, {"mark", "\xEF\xBB\xBFone\ntwo"}});
    repo.commit({{"mixed", "one\ntwo\r\none\r\ntwo\n"}});
    CHECK(rows_agree(repo, "one\ntwo") == 6);
    CHECK(rows_agree(repo, "\r\ntwo\n") == 4);
    CHECK(shown(repo, {"--exact", "one\r\ntwo", "HEAD^!"}) == Lines{"mixed 9+8 3:1 one"});
  }

  TEST_CASE("every kind of search reads UTF-16 and legacy files, and counts their own bytes") {
    ScratchRepo repo;
    repo.commit({{"ansi", "// x\r\n\x93prix\x94 du caf\xe9\n"},
                 {"big", utf16(u"// \U0001F600\n“prix” du café\n", true)},
                 {"little", utf16(u"// \u010A\r\n“prix” du café", false)},
                 {"utf8", "// x\n“prix” du café\n"}});
    const Lines cafe = {"ansi 16+4 2:15 “prix” du café", "big 34+8 2:15 “prix” du café",
                        "little 34+8 2:15 “prix” du café", "utf8 19+5 2:15 “prix” du café"};
    CHECK(shown(repo, {"café"}) == cafe);
    CHECK(shown(repo, {"-i", "CAFÉ"}) == cafe);
    CHECK(shown(repo, {"-E", "caf.$"}) == cafe);
    CHECK(shown(repo, {"-E", "[b-c][a-b][e-f][à-ÿ]"}) == cafe);
    CHECK(shown(repo, {"--fuzzy", "0", "café"}) == cafe);
    CHECK(shown(repo, {"--ignore-space", " café "}) == cafe);
    CHECK(shown(repo, {"-w", "prix"}).size() == 4);
    CHECK(shown(repo, {"-w", "caf"}).empty());
    CHECK(shown(repo, {"du caf"})[0] == "ansi 13+6 2:12 “prix” du café");
    CHECK(shown(repo, {"--exact", "café"}) == Lines{cafe[3]});
    CHECK(shown(repo, {"--exact", "caf\xe9"}) == Lines{cafe[0]});
    CHECK(records_in(repo.stoa({"trace", "--json", "--min-length", "9", "-", "--", "big"},
                               {.input = "le “prix” du café"})
                         .output,
                     "stretch")
              .at(0)
              .number("offset") == 14);
    CHECK(contains(repo.stoa({"grep", "-B1", "café", "--", "little"}).output, "little-1-2-// Ċ\n"));
  }

  TEST_CASE("--encoding says how to read files that are not UTF-8") {
    ScratchRepo repo;
    repo.commit({{"koi", "x = \xc4\xc1;\n"}, {"sjis", "\x95\x5c\x8e\xa6 = 1\n"}, {"mixed", "да\n\xff\n"}});
    CHECK(shown(repo, {"да"}) == Lines{"mixed 0+4 1:1 да"});
    CHECK(shown(repo, {"--encoding", "KOI8-R", "да"}) == Lines{"koi 4+2 1:5 x = да;", "mixed 0+4 1:1 да"});
    CHECK(shown(repo, {"--encoding", "SHIFT_JIS", "示 ="}) == Lines{"sjis 2+4 1:4 表示 = 1"});
    CHECK(contains(refusal_of(repo, {"grep", "--encoding", "no-such", "x"}), "no-such"));
  }

  TEST_CASE("a byte-order mark comes before the start of its line") {
    ScratchRepo repo;
    const std::string commit =
        repo.commit({{"a", "\xEF\xBB\xBFusing A;\n\xEF\xBB\xBFusing B;\n using A;\n"}});
    CHECK(grep_rows(repo, {"-E", "^using [AB]"}) == Rows{{commit, "a", 3, 7, 1}, {commit, "a", 15, 7, 2}});
    CHECK(grep_rows(repo, {"-E", "^\\x{FEFF}"}).size() == 2);
  }

  TEST_CASE("a stray byte does not make the UTF-8 lines of its file read as Windows-1252") {
    ScratchRepo repo;
    repo.commit({{"a", "fin “x”\nnaïve\n5 \x80\n"}});
    CHECK(shown(repo, {"€"}) == Lines{"a 21+1 3:3 5 €"});
    CHECK(shown(repo, {"-w", "ve"}).empty());
    CHECK(grep_rows(repo, {"ve\n5 €"}).size() == 1);
  }

  TEST_CASE("log takes a legacy snippet file by its own bytes") {
    ScratchRepo repo;
    const std::string commit = repo.commit({{"a", "caf\xe9 cr\xe8me\n"}});
    CHECK(repo.stoa({"log", "--format=%H", "--snippet-file", "a"}).output == commit + "\n");
  }

  TEST_CASE("-a reads other encodings, and passes over binary files that git has pruned") {
    ScratchRepo repo;
    repo.commit({{"pruned", std::string("\0needle", 7)}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.commit({{"pruned", std::nullopt},
                 {"unmarked", utf16(u"a needle", false).substr(2)},
                 {"utf32", std::string("\xFF\xFE\0\0n\0\0\0", 8)}},
                {"--amend"});
    repo.git({"reflog", "expire", "--expire=now", "--all"});
    repo.git({"gc", "-q", "--prune=now"});
    CHECK(shown(repo, {"-a", "--encoding", "UTF-16LE", "needle"}) == Lines{"unmarked 4+12 1:3 a needle"});
    CHECK(repo.stoa({"grep", "-a", "--spans", "needle"}).status == 1);
    CHECK(summary_of(repo, {"needle"}).number("unsearched.binary") == 2);
  }

  TEST_CASE("binary files are counted, and searched with -a") {
    ScratchRepo repo;
    repo.commit({{"a.bin", std::string("\0\xff\nneedle", 9)},
                 {"late", std::string(8000, '\n') + std::string("\0needle", 7)}});
    CHECK(rows_agree(repo, "needle") == 1);
    CHECK(summary_of(repo, {"needle"}).number("unsearched.binary") == 1);
    CHECK(shown(repo, {"-a", "needle", "--", "a.bin"}) == Lines{"a.bin 3+6 2:1 needle"});
  }

  TEST_CASE("a very long line costs leaves for its edits only, and is cut around each match") {
    ScratchRepo repo;
    std::string line;
    for (int number = 0; number < 9000; ++number) line += "f" + std::to_string(number * 7919) + "(é);";
    for (std::size_t edit = 1; edit <= 4; ++edit)
      repo.commit({{"app.min.js", line.insert(line.find(';', edit * 20'000), "needle")}});
    CHECK(rows_agree(repo, "needle") == 10);
    CHECK(status_of(repo).number("leaves") < line.size() + 200);
    for (const Record& match :
         records_in(repo.stoa({"grep", "--json", "needle", "HEAD^!"}).output, "match")) {
      CHECK(match.text("text") == line.substr(match.number("text_offset"), match.text("text").size()));
      CHECK(match.text("text").size() <= 506);
      CHECK(match.number("column") == match.number("offset") + 1);
    }
  }
}

TEST_SUITE("limits") {
  TEST_CASE("a few tiny trees that name billions of paths are refused at once") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    for (const std::string& leaf : {repo.git({"rev-parse", "HEAD^{tree}"}), store_object(repo, "tree", "")}) {
      repo.git({"update-ref", "refs/heads/bomb",
                repo.git({"commit-tree", "-m", "bomb", nested_trees(repo, leaf, 11, 10)})});
      const Outcome outcome = stoa_within_bounds(repo, {"index"});
      CHECK(outcome.status == 2);
      CHECK(contains(outcome.errors, "10,000,000 paths"));
    }
    CHECK(grep_rows(repo, {"--no-update", "needle"}).size() == 1);
  }

  TEST_CASE("folders may nest 2,048 deep and no deeper") {
    ScratchRepo repo;
    std::string path = "f";
    for (int depth = 0; depth < 2048; ++depth) path.insert(0, "d/");
    repo.load({{"main", {}, {{path, "needle\n"}}}});
    CHECK(contains(stoa_within_bounds(repo, {"grep", "-l", "needle"}).output, path));
    repo.load({{"deeper", {}, {{"d/" + path, "needle\n"}}}});
    CHECK(contains(stoa_within_bounds(repo, {"index"}).errors, "2,048 deep"));
  }

  TEST_CASE("a file over the limit is counted without being read") {
    ScratchRepo repo;
    repo.commit({{"small", "needle\n"}, {"huge", std::string((64 << 20) + 1, 'x')}});
    const Outcome outcome = stoa_within_bounds(repo, {"grep", "--json", "needle"});
    CHECK(only_record(outcome.output, "summary").number("unsearched.too_large") == 1);
    CHECK(contains(outcome.errors, "stoa.maxFileSize"));
  }

  TEST_CASE("millions of matches in one file are not held at once") {
    ScratchRepo repo;
    std::string zeros;
    for (int line = 0; line < 60'000; ++line) zeros += std::string(50, '0') + '\n';
    const std::string commit = repo.commit({{"zeros", zeros}});
    CHECK(stoa_within_bounds(repo, {"grep", "-c", "0"}).output == commit + ":zeros:60000\n");
    CHECK(lines_of(stoa_within_bounds(repo, {"grep", "--limit", "300001", "0"}).output).back() ==
          commit + ":zeros:6001:306000:" + std::string(50, '0'));
  }

  TEST_CASE("millions of matches on one line are not held to give a few answers") {
    ScratchRepo repo;
    const std::string commit = repo.commit({{"line", std::string(4'000'000, '0')}});
    for (const Arguments& mode : std::vector<Arguments>{{"00"}, {"-i", "00"}, {"--fuzzy=1", "0000"}}) {
      CHECK(stoa_within_bounds(repo, joined({"grep", "-q"}, mode)).status == 0);
      CHECK(stoa_within_bounds(repo, joined({"grep", "-l"}, mode)).output == commit + ":line\n");
    }
    CHECK(stoa_within_bounds(repo, {"grep", "-c", "-E", "."}).output == commit + ":line:1\n");
    CHECK(lines_of(stoa_within_bounds(repo, {"grep", "--limit=3", "-E", "."}).output).size() == 3);
    CHECK(only_record(stoa_within_bounds(repo, {"grep", "--json", "--spans", "00"}).output, "span")
              .number("matches") == 3'999'999);
  }

  TEST_CASE("fuzzy matches that are too many to keep are chosen in the whole file") {
    ScratchRepo repo;
    repo.commit({{"line", "top\n" + std::string(120'000, '0')}});
    CHECK(only_record(repo.stoa({"grep", "--json", "--spans", "--fuzzy=1", "0000"}).output, "span")
              .number("matches") == 30'000);
  }

  TEST_CASE("a text that repeats itself is traced in bounded memory") {
    ScratchRepo repo;
    std::string table;
    for (int line = 0; line < 3000; ++line) table += "    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,\n";
    repo.commit({{"table", "top\n" + table}});
    repo.write({{"pasted", "@" + table}});
    const Record stretch =
        only_record(stoa_within_bounds(repo, {"trace", "--json", "pasted"}).output, "stretch");
    CHECK(stretch.number("length") == table.size());
    CHECK(stretch.number("offset") == 4);
  }

  TEST_CASE("a snippet may be 1 MiB and no more") {
    ScratchRepo repo;
    std::string text = filler("a", 40'000);
    text.resize((1 << 20) + 1);
    text.back() = '!';
    repo.commit({{"a", text}, {"fits", text.substr(1)}});
    CHECK(lines_of(stoa_within_bounds(repo, {"grep", "--snippet-file", "fits"}).output).size() == 2);
    CHECK(contains(stoa_within_bounds(repo, {"grep", "--snippet-file", "a"}).errors, "1 MiB"));
  }
}

}  // namespace stoa::test
