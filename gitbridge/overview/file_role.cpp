#include "gitbridge/overview/file_role.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/strings.hpp"
#include "gitbridge/diff/tokens.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

/// Each list has spaces around its words.
struct RoleSigns {
  FileRole role;
  std::string_view folders;
  std::string_view names;  // Up to the first dot, of a file that is not source code.
  std::string_view endings;
};

constexpr std::string_view prose_endings = " md markdown rst txt adoc asciidoc rdoc pod tex texi man org ";

constexpr std::array<RoleSigns, 5> role_signs{{
    {FileRole::translation, " po locale locales i18n l10n translations ", "",
     " po pot xlf xliff strings arb "},
    {FileRole::changelog,
     " relnotes releasenotes release-notes release_notes changelog changelogs changelog.d news.d ",
     " changelog changes news history releasenotes release-notes release_notes 00-releasenotes whatsnew ",
     ""},
    {FileRole::borrowed, " vendor vendored node_modules third_party third-party thirdparty 3rdparty deps ",
     "", " lock map sum patch diff "},
    {FileRole::test, " t test tests testing testsuite spec specs __tests__ testdata fixtures ", "", ""},
    {FileRole::documentation, " doc docs documentation man manual examples example ", " readme todo ",
     prose_endings},
}};

bool is_named_as_test(std::string_view name) {
  const std::string_view stem = name.substr(0, name.rfind('.'));
  constexpr std::array<std::string_view, 7> ends = {"_test", "-test", ".test", "_spec",
                                                    ".spec", "Test",  "Tests"};
  return stem.starts_with("test_") ||
         std::ranges::any_of(ends, [&](std::string_view end) { return stem.ends_with(end); });
}

}  // namespace

FileRole role_of(std::string_view path) {
  const std::string lower = lower_case(std::string(path));
  std::vector<std::string_view> folders = split(lower, '/');
  if (folders.empty()) return FileRole::code;
  const std::string_view name = folders.back();
  folders.pop_back();
  const std::size_t dot = name.rfind('.');
  const std::string_view ending = dot == std::string_view::npos ? "" : name.substr(dot + 1);
  const bool is_prose = ending.empty() || lists_word(prose_endings, ending) ||
                        ending.find_first_not_of("0123456789") == std::string_view::npos;
  if (name == "cmakelists.txt" && folders.empty()) return FileRole::code;
  for (const RoleSigns& signs : role_signs) {
    if (lists_word(signs.endings, ending) ||
        (is_prose && lists_word(signs.names, name.substr(0, name.find('.')))) ||
        std::ranges::any_of(folders,
                            [&](std::string_view folder) { return lists_word(signs.folders, folder); }))
      return signs.role;
  }
  return is_named_as_test(path.substr(path.rfind('/') + 1)) ? FileRole::test : FileRole::code;
}

std::size_t declaration_rank_of(const MatchDetails& match) {
  const std::string_view line = match.excerpt;
  const std::string_view subject = subject_of(line).word;
  if (subject.empty()) return SIZE_MAX;
  const auto start = static_cast<std::size_t>(subject.data() - line.data());
  const std::size_t indentation = line.find_first_not_of(" \t");
  const bool is_subject =
      start < match.excerpt_before + match.length && match.excerpt_before < start + subject.size();
  return is_subject && start > indentation && is_word_byte(line[indentation]) ? indentation : SIZE_MAX;
}

}  // namespace stoa::git
