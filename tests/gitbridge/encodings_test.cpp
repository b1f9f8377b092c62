// Named encodings, and where their names come from.
#include <doctest/doctest.h>

#include "gitbridge/repo/attributes.hpp"
#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

constexpr const char* settei_in_cp932 = "\x90\xDD\x92\xE8";           // 設定
constexpr const char* privet_in_cp1251 = "\xEF\xF0\xE8\xE2\xE5\xF2";  // привет

}  // namespace

TEST_SUITE("encodings") {
  TEST_CASE("a named encoding also covers files that pass for UTF-8") {
    ScratchRepo repo;
    repo.commit({{"gbk", "int state; // \xD7\xB4\xCC\xAC\n"},
                 {"jis", "mail \x1B$B@_Dj\x1B(B\n"},
                 {"utf8", "状态 設定\n"}});
    for (const std::string mode : {"-F", "-w", "-E", "--ignore-space", "--fuzzy=0"}) {
      CAPTURE(mode);
      CHECK(shown(repo, {mode, "--encoding=GBK", "状态"}) ==
            Lines{"gbk 14+4 1:15 int state; // 状态", "utf8 0+6 1:1 状态 設定"});
      CHECK(shown(repo, {mode, "--encoding=ISO-2022-JP", "設定"}) ==
            Lines{"jis 8+7 1:6 mail 設定", "utf8 7+6 1:8 状态 設定"});
    }
    CHECK(shown(repo, {"--encoding=ISO-2022-JP", "mail"}) == Lines{"jis 0+4 1:1 mail 設定"});
    CHECK(shown(repo, {"状态"}).size() == 1);
    CHECK(repo.stoa({"grep", "-q", "--encoding=GBK", "状态", "--", "gbk"}).status == 0);
  }

  TEST_CASE("Shift_JIS reads as programs and as people mean it, and CP1258 with and without composed marks") {
    ScratchRepo repo;
    repo.commit({{"s", std::string(settei_in_cp932) + "\\n ~x\n"}, {"v", "Vi\xEA\xF2t Nam\n"}});
    CHECK(shown(repo, {"--encoding=Shift_JIS", "設定\\n ~"}) == Lines{"s 0+8 1:1 設定\\n ~x"});
    CHECK(shown(repo, {"--encoding=Shift_JIS", "設定¥n"}) == Lines{"s 0+6 1:1 設定¥n ‾x"});
    CHECK(shown(repo, {"--encoding=CP1258", "Việt"}) == Lines{"v 0+5 1:1 Việt Nam"});
    CHECK(shown(repo, {"--encoding=CP1258", "Viê\u0323t"}).size() == 1);
  }

  TEST_CASE("one stray byte does not garble a line of UTF-8") {
    ScratchRepo repo;
    repo.commit({{"a", "café au lait \xFF\n"}});
    CHECK(shown(repo, {"au lait"}) == Lines{"a 6+7 1:7 café au lait ÿ"});
    CHECK(shown(repo, {"-i", "CAFÉ AU LAIT Ÿ"}) == Lines{"a 0+15 1:1 café au lait ÿ"});
    CHECK(shown(repo, {"--encoding=CP1251", "au lait"}) == Lines{"a 6+7 1:7 café au lait ÿ"});
    CHECK(shown(repo, {"Ã©"}).empty());
  }

  TEST_CASE("a negative lookbehind rules out a line that must be decoded first") {
    ScratchRepo repo;
    repo.commit({{"coffee", "caf\xE9 noir\n"}, {"tea", "th\xE9 noir\n"}});
    CHECK(shown(repo, {"-P", "(?<!café )noir"}) == Lines{"tea 4+4 1:6 thé noir"});
  }

  TEST_CASE("the option goes before the attribute, and that before the setting") {
    ScratchRepo repo;
    repo.commit({{"ru", privet_in_cp1251},
                 {"ja.c", settei_in_cp932},
                 {"same", settei_in_cp932},
                 {".gitattributes", "*.c encoding=CP932\n"}});
    CHECK(shown(repo, {"привет"}).empty());
    repo.git({"config", "stoa.encoding", "CP1251"});
    CHECK(shown(repo, {"привет"}) == Lines{"ru 0+6 1:1 привет"});
    CHECK(shown(repo, {"設定"}) == Lines{"ja.c 0+4 1:1 設定"});
    CHECK(shown(repo.clone("bare", {"--bare"}), {"設定"}) == Lines{"ja.c 0+4 1:1 設定"});
    CHECK(only_record(repo.stoa({"grep", "--json", "--spans", "設定"}).output, "span").path() == "ja.c");
    CHECK(only_record(repo.stoa({"trace", "--json", "--min-length=4", "-"}, {.input = "x 設定"}).output,
                      "stretch")
              .path() == "ja.c");
    CHECK(repo.stoa({"grep", "-q", "設定", "--", "same"}).status == 1);
    CHECK(shown(repo, {"--encoding=CP932", "設定"}).size() == 2);
    CHECK(grep_rows(repo, {"-f", "-"}, {.input = privet_in_cp1251}).size() == 1);
    repo.git({"config", "stoa.encoding", "nonsense"});
    CHECK(contains(refusal_of(repo, {"grep", "x"}), "stoa.encoding"));
  }

  TEST_CASE("a rule that names UTF-8 or ASCII is an exception to the setting, and nothing more") {
    ScratchRepo repo;
    repo.commit({{"ru", privet_in_cp1251},
                 {"d/ru", privet_in_cp1251},
                 {"d/fr", "caf\xE9"},
                 {"d/.gitattributes", "* encoding=US-ASCII\n"}});
    CHECK(shown(repo, {"café"}) == Lines{"d/fr 0+4 1:1 café"});
    repo.git({"config", "stoa.encoding", "CP1251"});
    CHECK(shown(repo, {"привет"}) == Lines{"ru 0+6 1:1 привет"});
    CHECK(shown(repo, {"café"}) == Lines{"d/fr 0+4 1:1 café"});
  }

  TEST_CASE("a version has the attributes of its time, or else today's") {
    ScratchRepo repo;
    repo.commit({{"early", privet_in_cp1251}});
    repo.commit(
        {{"early", std::nullopt}, {"d/f", settei_in_cp932}, {"d/.gitattributes", "f encoding=CP932\n"}});
    repo.commit({{"d/f", "\xC0\xDF\xC4\xEA"}, {"d/.gitattributes", "f encoding=EUC-JP\n"}});
    repo.commit({{"d/f", std::nullopt}, {"d/.gitattributes", std::nullopt}});
    CHECK(shown(repo, {"設定"}) == Lines(2, "d/f 0+4 1:1 設定"));
    CHECK(shown(repo, {"привет"}).empty());
    repo.write({{".gitattributes", "early encoding=CP1251\nother encoding=nonsense\n"}});
    CHECK(shown(repo, {"привет"}).size() == 1);
    CHECK(contains(repo.stoa({"grep", "привет"}).errors, "encoding=nonsense"));
    repo.write({{".git/info/attributes", "early -encoding\n"}});
    CHECK(shown(repo, {"привет"}).empty());
  }

  TEST_CASE("a rule that was corrected while a version lived counts for all of that version's life") {
    ScratchRepo repo;
    repo.commit({{"f", privet_in_cp1251}, {".gitattributes", "f encoding=KOI8-R\n"}});
    repo.commit({{".gitattributes", "f encoding=CP1251\n"}});
    CHECK(shown(repo, {"привет"}) == Lines(2, "f 0+6 1:1 привет"));
  }

  TEST_CASE("the user's own attributes count, in git's usual place or in core.attributesFile") {
    ScratchRepo repo;
    repo.commit({{"ru", privet_in_cp1251}, {"ja", settei_in_cp932}});
    write_file(repo.home() / ".config/git/attributes", "ru encoding=CP1251\n");
    CHECK(shown(repo, {"привет"}) == Lines{"ru 0+6 1:1 привет"});
    write_file(repo.home() / "rules", "ja encoding=CP932\n");
    repo.git({"config", "core.attributesFile", "~/rules"});
    CHECK(shown(repo, {"設定"}) == Lines{"ja 0+4 1:1 設定"});
    CHECK(shown(repo, {"привет"}).empty());
  }

  TEST_CASE("attributes are read as git reads them") {
    const std::string text =
        "[attr]ja text encoding=CP932\n# *.md encoding=no\n*.c encoding=A\n/top.c\tencoding=B\r\nsrc/*.c "
        "-text encoding=C\n"
        "src/**/deep.c ja\n\"two words\" encoding=D\nplain.c !encoding\n*.h "
        "working-tree-encoding=UTF-16\nfolder/ encoding=E\n";
    ScratchRepo repo;
    repo.write({{".gitattributes", text}});
    git::EncodingRules::Macros macros;
    git::EncodingRules::add_macros(text, macros);
    const git::EncodingRules rules(text, macros, false);
    for (const std::string path : {"a.c", "top.c", "d/top.c", "src/a.c", "src/d/a.c", "src/d/e/deep.c",
                                   "two words", "d/plain.c", "a.h", "a.md", "folder/f"}) {
      const std::string answer = repo.git({"check-attr", "encoding", "--", path});
      const std::string named = rules.encoding_of(path).value_or("");
      CHECK(answer == path + ": encoding: " + (named.empty() ? "unspecified" : named));
    }
  }

  TEST_CASE("a commit is read in its own encoding, or else in the named one") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    const auto described = [&](const std::string& author, const std::string& rest, const Arguments& options) {
      const std::string header = "tree " + repo.git({"rev-parse", "HEAD^{tree}"}) + "\nauthor " + author +
                                 " <p@example.org> 1 +0000\ncommitter A <a> 1 +0000\n";
      repo.git({"update-ref", "HEAD", store_object(repo, "commit", header + rest)});
      const Record commit =
          only_record(repo.stoa(joined({"grep", "--json", "needle"}, options)).output, "commit");
      return commit.text("author") + '|' + commit.text("email") + '|' + commit.text("subject");
    };
    CHECK(described("\x1B$B<7>e\x1B(B", "encoding ISO-2022-JP\n\n\x1B$B@_Dj\x1B(B\n", {}) ==
          "七上|p@example.org|設定");
    CHECK(described("A", "encoding GBK\n\n\xD7\xB4\xCC\xAC\n", {}) == "A|p@example.org|状态");
    CHECK(described(privet_in_cp1251, "\ncafé\n", {"--encoding=CP1251"}) == "привет|p@example.org|café");
  }
}

}  // namespace stoa::test
