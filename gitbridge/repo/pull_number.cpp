#include "gitbridge/repo/pull_number.hpp"

#include <charconv>

#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

/// Returns the number with which a text starts, or 0 unless the rest then starts with one of `ends` or is
/// empty.
std::uint32_t number_at(std::string_view text, std::string_view ends) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool ends_well = end == text.data() + text.size() || ends.find(*end) != std::string::npos;
  return error == std::errc() && ends_well ? number : 0;
}

std::uint32_t number_in_subject(std::string_view subject) {
  for (const std::string_view start : {"Merge pull request #", "Pull request #", "Merged PR ",
                                       "Auto merge of #", "Rollup merge of #", "Merge #"}) {
    if (subject.starts_with(start)) return number_at(subject.substr(start.size()), " :");
  }
  // Gitea puts the title before the number, and the branches after it.
  if (subject.starts_with("Merge pull request '")) subject = subject.substr(0, subject.rfind(") from ") + 1);
  if (!subject.ends_with(')')) return 0;
  subject = subject.substr(subject.rfind('(') + 1);
  for (const std::string_view start : {"#", "!", "pull request #", "GH-"}) {
    if (subject.starts_with(start)) return number_at(subject.substr(start.size()), ")");
  }
  return 0;
}

}  // namespace

std::uint32_t pull_number_in(std::string_view subject, std::string_view body) {
  if (const std::uint32_t number = number_in_subject(subject)) return number;
  for (const std::string_view start :
       {"\nSee merge request ", "\nPR-URL: ", "\nPull-request: ", "\nReviewed-on: ", "\nPart-of: "}) {
    const std::size_t at = body.rfind(start);
    if (at == std::string::npos) continue;
    const std::string_view line = trimmed(body.substr(at, body.find('\n', at + 1) - at));
    for (const std::string_view mark : {"!", "/pull/", "/pulls/", "/merge_requests/", "/pull-requests/"}) {
      if (const std::size_t found = line.rfind(mark); found != std::string::npos)
        return number_at(line.substr(found + mark.size()), ">");
    }
  }
  return 0;
}

}  // namespace stoa::git
