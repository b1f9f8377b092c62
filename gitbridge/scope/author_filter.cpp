#include "gitbridge/scope/author_filter.hpp"

#include <algorithm>

#include "gitbridge/repo/mailmap.hpp"
#include "gitbridge/scope/resolved_scope.hpp"

namespace stoa::git {
namespace {

/// The selected commits of one chunk that have one author.
struct Authorship {
  AuthorList::Author author;
  CommitId first = no_commit;  ///< git judges this one for all.
  bool passes = false;
};

/// Returns words that every match of the pattern holds, in any of git's dialects. There are none if it has an
/// operator that could make some of its text optional.
std::vector<std::string_view> required_words(std::string_view pattern) {
  if (pattern.find_first_of("\\[]*+?{}|()\n") != std::string_view::npos) return {};
  std::vector<std::string_view> words;
  // A word ends at an anchor or a dot, and at what git puts between the name and the address.
  for (std::size_t begin = 0; begin < pattern.size();) {
    const std::size_t end = std::min(pattern.find_first_of("^$. \t<>", begin), pattern.size());
    words.push_back(pattern.substr(begin, end - begin));
    begin = end + 1;
  }
  return words;
}

/// Returns false only if git is sure to find none of the patterns in the author, as recorded or as mapped.
bool may_match(const AuthorList::Author& author, const std::vector<std::string>& patterns,
               const Mailmap& mailmap) {
  const Mailmap::Person recorded{std::string(author.name), std::string(author.email)};
  const Mailmap::Person mapped = mailmap.map(recorded);
  const std::string all = recorded.name + ' ' + recorded.email + ' ' + mapped.name + ' ' + mapped.email;
  return std::ranges::any_of(patterns, [&](const std::string& pattern) {
    return std::ranges::all_of(required_words(pattern),
                               [&](std::string_view word) { return all.find(word) != std::string::npos; });
  });
}

}  // namespace

void keep_by_authors(std::vector<CommitId>& commits, const std::vector<std::string>& patterns,
                     const Repository& repository, const Snapshot& snapshot) {
  const History& history = snapshot.history;
  std::vector<bool> is_selected(history.commits());
  for (const CommitId commit : commits) is_selected[raw(commit)] = true;
  std::vector<AuthorList> lists;  // They keep the names alive.
  std::vector<Authorship> authorships;
  std::vector<std::uint32_t> authorship_of(history.commits());
  for (const auto& chunk : history.chunks()) {
    const AuthorList& list = lists.emplace_back(chunk->authors());
    const std::size_t first = authorships.size();
    for (const AuthorList::Author& author : list.all()) authorships.push_back({author});
    for (std::uint32_t commit = chunk->commits().first(); commit < chunk->commits().end(); ++commit) {
      if (!is_selected[commit]) continue;
      const std::size_t number = first + list.number_at(commit - chunk->commits().first());
      if (number >= authorships.size()) throw_damaged("a commit has no author");
      authorship_of[commit] = static_cast<std::uint32_t>(number);
      authorships[number].first = std::min(authorships[number].first, CommitId{commit});
    }
  }
  const Mailmap mailmap(repository, snapshot.manifest.mailmap);
  ResolvedScope samples{.paths = Pathspec({}, "", {})};
  for (const Authorship& authorship : authorships) {
    if (authorship.first != no_commit && may_match(authorship.author, patterns, mailmap))
      samples.included.push_back(history.name_of(authorship.first));
  }
  Arguments options = {"--no-walk=unsorted"};
  for (const std::string& pattern : patterns) options.push_back("--author=" + pattern);
  for (const CommitId commit : history.find_commits(samples.list_with_git(options)))
    authorships[authorship_of[raw(commit)]].passes = true;
  std::erase_if(commits, [&](CommitId commit) { return !authorships[authorship_of[raw(commit)]].passes; });
}

}  // namespace stoa::git
